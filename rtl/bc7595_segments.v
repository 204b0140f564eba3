// The SEG pads, which first strobe the key columns and then show a digit.
//
// They change at the start of a run of 16 positions. seg_out moves only while every pad is
// released, so that no pad can glitch as its enable changes.
`default_nettype none

module bc7595_segments (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        tick,
    input  wire        enable,    // low keeps the pads at rest
    input  wire [10:0] position,
    input  wire [ 2:0] digit,
    input  wire [ 7:0] lit,
    output wire        strobing,
    // Pads
    output reg  [ 7:0] seg_out,
    output reg  [ 7:0] seg_oe
);
  localparam [3:0] FIRST_STROBE = 4'd3, LAST_STROBE = 4'd10, LOAD = 4'd12, SHOW = 4'd13;
  localparam [6:0] RELEASE = 7'd96;

  wire       run_start = tick && enable && position[3:0] == 4'd0;
  wire [6:0] run = position[10:4];
  wire       key_scan = run[6:4] == 3'd0 && (digit == 3'd0 || digit == 3'd3);

  assign strobing = key_scan && run[3:0] >= FIRST_STROBE && run[3:0] <= LAST_STROBE;

  always @(posedge osc or negedge rst_n)
    if (!rst_n) seg_out <= 8'h00;
    else if (run_start && run == {3'd0, LOAD}) seg_out <= lit;
    else if (run_start && run == 7'd0) seg_out <= 8'h00;

  // A strobe is a single 1 that walks through the enables and drops off the top.
  always @(posedge osc or negedge rst_n)
    if (!rst_n) seg_oe <= 8'h00;
    else if (run_start) begin
      if (run == {3'd0, SHOW}) seg_oe <= 8'hFF;
      else if (run == RELEASE) seg_oe <= 8'h00;
      else if (run[6:4] == 3'd0 && run[3:0] < SHOW)
        seg_oe <= {seg_oe[6:0], key_scan && run[3:0] == FIRST_STROBE};
    end
endmodule

`default_nettype wire
