// The display and control registers, and the commands that change them. Decoding is as loose as the
// datasheet allows, so most undefined commands act as some defined one.
`default_nettype none

module my_display #(
    parameter [13:0] BLINK_STEP_US = 11_000  // half a blink period is `speed` of these
) (
    input  wire       osc,
    input  wire       reset,
    input  wire       execute,
    input  wire [7:0] command,
    input  wire [7:0] data,
    input  wire [4:0] address,
    output wire [7:0] pattern,      // what register `address` shows now
    output reg  [3:0] dim,
    output reg        display_off
);
  localparam [127:0] FONT = 128'h71_79_5E_39_7C_77_6F_7F_07_7D_6D_66_4F_5B_06_3F;

  reg [255:0] leds;  // by segment address: 8 x register + bit
  reg [127:0] segment_blinks;
  reg [15:0] digit_blinks;
  reg [7:0] speed, steps;
  reg [13:0] step_us;
  reg blink_off, blink_dark;

  wire [7:0] at = {command[4:0], 3'd0};
  wire [7:0] group = {command[1:0], 6'd0};
  wire [7:0] blinks = address[4] ? {8{digit_blinks[address[3:0]]}} : segment_blinks[8*address[3:0]+:8];
  assign pattern = leds[8*address+:8] & ~(blink_dark && !blink_off ? blinks : 8'h00);

  function [7:0] glyph(input [7:0] value);
    glyph = value == 8'h80 ? 8'h00 : FONT[8*value[3:0]+:8];
  endfunction

  // What a quarter-row command makes of the n-th register of its group.
  function [7:0] with_dot(input [7:0] old, input [2:0] n);
    reg [7:0] decoded;
    begin
      decoded = glyph(data);
      casez (command[4:2])
        3'b000:  with_dot = {old[7:1], data[n]};  // QTR_WT_BOT
        3'b001:  with_dot = {old[6:0], data[n]};  // QTR_INS_BOT
        3'b010:  with_dot = {data[n], old[6:0]};  // QTR_WT_TOP, WRITE_EXT
        3'b011:  with_dot = {data[n], old[7:1]};  // QTR_INS_TOP
        default: with_dot = n == 7 ? old : {decoded[n], old[6:0]};  // DECODE_EXT
      endcase
    end
  endfunction

  integer n;
  always @(posedge osc) begin
    if (reset) begin
      leds <= 0;
      segment_blinks <= 0;
      digit_blinks <= 0;
      speed <= 50;
      dim <= 0;
      display_off <= 0;
      blink_off <= 0;
    end else if (execute) begin
      casez (command)
        8'b000?_????: leds[at+:8] <= data;  // DIRECT_WT
        8'b0010_????: segment_blinks[at[6:0]+:8] <= segment_blinks[at[6:0]+:8] & ~data;
        8'b0011_????: segment_blinks[at[6:0]+:8] <= segment_blinks[at[6:0]+:8] | data;
        8'b010?_????: begin  // SHIFT_H_WT, and 5F is ROTATE_R
          for (n = 8; n < 256; n = n + 8) if (n > at) leds[n+:8] <= leds[n-8+:8];
          if (command == 8'h5F) leds <= {leds[247:0], leds[255:248]};
          else leds[at+:8] <= data;
        end
        8'b011?_????: begin  // SHIFT_L_WT, and 60 is ROTATE_L
          for (n = 0; n < 248; n = n + 8) if (n < at) leds[n+:8] <= leds[n+8+:8];
          if (command == 8'h60) leds <= {leds[7:0], leds[255:8]};
          else leds[at+:8] <= data;
        end
        8'b100?_????: leds[at+:8] <= glyph(data) | {leds[at+7], 7'd0};  // DECODE_WT
        8'b101?_????:
        for (n = 0; n < 64; n = n + 8) leds[group+n[7:0]+:8] <= with_dot(leds[group+n[7:0]+:8], n[5:3]);
        8'b1100_????: leds[data] <= command[0];  // SEG_OFF, SEG_ON
        8'b1101_????: digit_blinks[8*command[0]+:8] <= data;
        8'b111?_0?00: {display_off, blink_off} <= data[1:0];
        8'b111?_0?01: leds <= {32{data}};  // WRITE_ALL
        8'b111?_0?10: speed <= data;
        8'b111?_0?11: dim <= data[3:0];
        default: ;
      endcase
    end
  end

  // Blinking has a timer of its own, so it drifts against the scan.
  always @(posedge osc) begin
    step_us <= step_us + 1;
    if (reset) begin
      {step_us, steps, blink_dark} <= 0;
    end else if (step_us == BLINK_STEP_US) begin
      step_us <= 1;
      steps <= steps + 1;
      if (steps + 9'd1 >= {1'b0, speed}) {steps, blink_dark} <= {8'd0, !blink_dark};
    end
  end
endmodule
