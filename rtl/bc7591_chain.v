// DAT and CLK for the chain of 74HC164. The first 13 runs of 16 positions in a slot are:
//
//   0 to 2    shift in 24 bits with one 0, which ends on the first column of the slot
//   3 to 8    strobe a column, then shift the 0 on to the next
//   9 to 12   shift in one display register each, the farthest first
`default_nettype none

module bc7591_chain (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        tick,
    input  wire        enable,    // low keeps the pads at rest
    input  wire [10:0] position,
    input  wire [ 1:0] quarter,   // which six of the 24 columns this slot scans
    output wire        strobing,
    // The display registers
    output wire        fetch,
    output wire [ 1:0] group,
    input  wire [ 7:0] lit,
    // Pads
    output reg         dat,
    output reg         clk
);
  // 23 - 6 * quarter
  localparam [31:0] ZERO_INDEX = {8'd5, 8'd11, 8'd17, 8'd23};

  wire       early = position[10:8] == 3'd0;
  wire [3:0] run = position[7:4];
  wire       run_end = position[3:0] == 4'd15;

  wire       key_word = early && run <= 4'd2;
  assign strobing = early && run >= 4'd3 && run <= 4'd8;
  wire display_word = early && run >= 4'd9 && run <= 4'd12;

  // Each register is fetched at the end of the run before its own.
  assign fetch = run_end;
  assign group = ~run[1:0];

  wire key_bit = position[5:1] != ZERO_INDEX[{quarter, 3'd0}+:5];
  wire display_bit = lit[~position[3:1]];

  always @(posedge osc or negedge rst_n)
    if (!rst_n) begin
      dat <= 1'b0;
      clk <= 1'b0;
    end else if (tick && enable) begin
      dat <= key_word && key_bit || strobing || display_word && display_bit;
      clk <= (key_word || display_word) && position[0] || strobing && run_end;
    end
endmodule

`default_nettype wire
