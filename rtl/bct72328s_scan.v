// The frame of BCT72328S and its panel pins: a slot of 256 ticks for each grid, then the key slot.
//
// position and slot are those of the coming tick. The settings and ram_pattern are read at position
// 0 only, so a command never changes a slot that has begun.
`default_nettype none

module bct72328s_scan (
    input wire osc,
    input wire rst_n,
    input wire tick,

    // Settings
    input wire [1:0] mode,
    input wire       display_on,
    input wire [2:0] pulse_code,
    input wire       scan_on,

    // Display RAM
    output reg  [ 2:0] slot,  // 0 to 6 are GR1 to GR7
    input  wire [11:1] ram_pattern,

    // Key scan
    output reg  [7:0] position,
    output wire       key_slot,     // from position 1 on
    input  wire       second_half,  // strobe KS9 and KS10 instead of KS1 to KS8

    // Pins
    output reg [10:1] sg,
    output reg [ 6:1] gr,
    output reg        gr7_sg11
);
  localparam [1:0] MODE_9X7 = 2'd1, MODE_10X7 = 2'd2, MODE_11X6 = 2'd3;
  localparam [2:0] GR7_SLOT = 3'd6, KEY_SLOT = 3'd7;
  localparam [7:0] PATTERN_ON = 8'd8, GRID_ON = 8'd16, PATTERN_OFF = 8'd248, LAST = 8'd255;

  // The sixteenth of the slot that follows the pulse, which starts with sixteenth 1.
  function [3:0] after_pulse(input [2:0] code);
    case (code)
      3'd0: after_pulse = 4'd2;
      3'd1: after_pulse = 4'd3;
      3'd2: after_pulse = 4'd5;
      default: after_pulse = {1'b1, code};  // widths 10 to 14
    endcase
  endfunction

  // Latched at position 0. The first tick after reset is one, so they need no reset.
  reg [11:1] pattern;
  reg [ 3:0] pulse_end;
  reg lit, pin_is_sg11;

  wire six_grids = mode == MODE_11X6;
  wire grids_done = key_slot || (slot == GR7_SLOT && six_grids);
  wire [11:1] mode_lines = {1'b1, mode >= MODE_10X7, mode >= MODE_9X7, 8'hFF};
  wire strobes = grids_done && scan_on;

  wire start = position == 8'd0;
  wire pattern_on = lit && position == PATTERN_ON;
  wire pattern_off = lit && position == PATTERN_OFF;
  wire grid_on = lit && position == GRID_ON;
  wire grid_off = position == {pulse_end, 4'd0};
  wire next_strobe = key_slot && position[4:0] == 5'd0;

  assign key_slot = slot == KEY_SLOT;

  always @(posedge osc or negedge rst_n)
    if (!rst_n) {slot, position} <= 11'd0;
    else if (tick) begin
      position <= position + 8'd1;
      if (position == LAST) slot <= slot + 3'd1;
      else if (start && grids_done) slot <= KEY_SLOT;
    end

  always @(posedge osc)
    if (tick && start) begin
      pattern     <= ram_pattern & mode_lines;
      pulse_end   <= after_pulse(pulse_code);
      lit         <= display_on && !grids_done;
      pin_is_sg11 <= six_grids;
    end

  // In the key slot sg is a shift register with one strobe in it.
  always @(posedge osc or negedge rst_n)
    if (!rst_n) sg <= 10'd0;
    else if (tick) begin
      if (start) sg <= {1'b0, strobes && second_half, 7'd0, strobes && !second_half};
      else if (next_strobe) sg <= {sg[9], 1'b0, sg[7:1], 1'b0};
      else if (pattern_on) sg <= pattern[10:1];
      else if (pattern_off) sg <= 10'd0;
    end

  always @(posedge osc or negedge rst_n)
    if (!rst_n) gr <= 6'h3F;
    else if (tick) begin
      if (grid_on) gr <= ~(6'd1 << slot);
      else if (grid_off) gr <= 6'h3F;
    end

  // One flip-flop serves both roles, so that no multiplexer can glitch the pin.
  always @(posedge osc or negedge rst_n)
    if (!rst_n) gr7_sg11 <= 1'b1;
    else if (tick) begin
      if (start) gr7_sg11 <= !six_grids;
      else if (pin_is_sg11) begin
        if (pattern_on) gr7_sg11 <= pattern[11];
        else if (pattern_off) gr7_sg11 <= 1'b0;
      end else if (grid_on) gr7_sg11 <= slot != GR7_SLOT;
      else if (grid_off) gr7_sg11 <= 1'b1;
    end
endmodule

`default_nettype wire
