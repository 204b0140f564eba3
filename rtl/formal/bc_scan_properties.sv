// At most one digit is lit, and the segment lines are still from before it lights until after it
// is dark. Only por_n may put both to rest at the same moment.
// lint-flags: rtl/formal/bc7591_proof.sv --top-module bc7591_proof
`default_nettype none

module bc_scan_properties #(
    parameter integer DIGITS         = 8,
    parameter integer SLOT_TICKS     = 1240,
    parameter integer DIM_UNIT_TICKS = 4,
    parameter integer LINES          = 2
) (
    input wire              osc,
    input wire              por_n,
    input wire [DIGITS-1:0] lit,
    input wire [ LINES-1:0] lines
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

  always @* begin
    one_digit : assert ((recent & (recent - 1'b1)) == 0);
    one_digit_up_to_the_last : cover (lit[DIGITS-1]);

    still_segments : assert (recent == 0 || lines == last_lines);
    still_segments_after_moving : cover (lit != 0 && have_moved);
  end

  wire [10:0] steps = 11'd16 - {7'd0, dim_level};
  wire [10:0] off = 11'd212 + DIM_UNIT_TICKS[10:0] * steps * steps;

  always @* begin
    lemma_delay : assert (cold ? !running : elapsed < 19'd276480 && (!running || elapsed == 19'd0));
    lemma_slot : assert (!running || position < SLOT_TICKS[10:0] && slot_start == (position == 11'd0));
    lemma_on_time : assert (lit == 0 || running && position > 11'd212 && position <= off);
  end
endmodule

`default_nettype wire
