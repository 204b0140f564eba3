// At most one digit is lit, and the segment lines are still from before it lights until after it
// is dark. Only por_n may put both to rest at the same moment.
// lint-flags: rtl/formal/bc7591_proof.v --top-module bc7591_proof
`default_nettype none

module bc_scan_properties #(
    parameter integer DIGITS         = 8,
    parameter integer SLOT_TICKS     = 1240,
    parameter integer DIM_UNIT_TICKS = 4,
    parameter integer LINES          = 2
) (
    input  wire              osc,
    input  wire              por_n,
    input  wire [DIGITS-1:0] lit,
    input  wire [ LINES-1:0] lines,
    output wire              holds_one_digit,
    output wire              seen_one_digit,       // the last digit lights
    output wire              holds_still_segments,
    output wire              seen_still_segments,  // a digit lights after the lines have moved
    output wire              lemmas
);
  wire              cold = dut.core.controller.cold;
  wire              running = dut.core.controller.running;
  wire              slot_start = dut.core.controller.slot_start;
  wire [      10:0] position = dut.core.controller.position;
  wire [       3:0] dim_level = dut.core.controller.dim_level;
  wire [      18:0] elapsed = dut.core.controller.delay.elapsed;

  reg  [DIGITS-1:0] last_lit;
  reg  [ LINES-1:0] last_lines;
  reg               have_moved;

  always @(posedge osc) {last_lit, last_lines} <= {lit, lines};
  always @(posedge osc) have_moved <= running && (have_moved || lines != last_lines);

  // Counting the digit of the cycle before also rules out one taking over from another directly.
  wire [DIGITS-1:0] recent = por_n ? lit | last_lit : lit;

  assign holds_one_digit = (recent & (recent - 1'b1)) == 0;
  assign seen_one_digit = lit[DIGITS-1];
  assign holds_still_segments = recent == 0 || lines == last_lines;
  assign seen_still_segments = lit != 0 && have_moved;

  wire [31:0] steps = 32'd16 - {28'd0, dim_level};
  wire [31:0] off = 212 + DIM_UNIT_TICKS * steps * steps;

  assign lemmas = (cold ? !running : elapsed < 19'd276480) &&
                  (!running || elapsed == 19'd0 && position < SLOT_TICKS[10:0] &&
                               slot_start == (position == 11'd0)) &&
                  (lit == 0 || running && position > 11'd212 && {21'd0, position} <= off);
endmodule

`default_nettype wire
