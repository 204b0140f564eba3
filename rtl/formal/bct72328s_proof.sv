// BCT72328S with its properties. docs/formal.md explains the ports.
`default_nettype none

module bct72328s_proof (
    (* gclk *)
    input wire       step,         // the global clock, on which every other input may change
    input wire       microsecond,  // high for one step in each
    input wire       osc,
    input wire       por_n,
    input wire       stb,
    input wire       clk,
    input wire       din,
    input wire [2:1] k,
    // Tied to the pad's enable by the script
    input wire       dout_driven
);
  wire dout, gr7_sg11;
  wire [10:1] sg;
  wire [ 6:1] gr;

  bct72328s dut (
      .osc     (osc),
      .por_n   (por_n),
      .stb     (stb),
      .clk     (clk),
      .din     (din),
      .dout    (dout),
      .k       (k),
      .sg      (sg),
      .gr      (gr),
      .gr7_sg11(gr7_sg11)
  );

  wire        waking = dut.core.timebase.released;
  wire        rst_n = dut.core.timebase.rst_n;
  wire        pin_is_sg11 = dut.core.scan.pin_is_sg11;
  wire        lit = dut.core.scan.lit;
  wire [ 2:0] slot = dut.core.scan.slot;
  wire [ 7:0] position = dut.core.scan.position;
  wire [ 3:0] pulse_end = dut.core.scan.pulse_end;

  // The shared pin counts as a grid or as a segment line, and a change of its role as a movement.
  wire [ 7:1] grids = {!pin_is_sg11 && !gr7_sg11, ~gr};
  wire [12:1] lines = {pin_is_sg11, pin_is_sg11 && gr7_sg11, sg};

  // As they were before the last edge of osc. Only por_n may put both to rest at the same moment.
  reg  [ 7:1] last_grids;
  reg  [12:1] last_lines;
  reg         was_driven;
  reg         started = 1'b0;

  always @(posedge step) started <= 1'b1;

  always @(posedge osc or negedge por_n)
    if (!por_n) {last_grids, last_lines, was_driven} <= 20'd0;
    else {last_grids, last_lines, was_driven} <= {grids, lines, dout_driven};

  wire [7:1] recent_grids = grids | last_grids;

  always @* begin
    starts_in_reset : assume (started || !por_n);

    one_grid : assert ((recent_grids & (recent_grids - 7'd1)) == 7'd0);
    one_grid_up_to_the_last : cover (grids[7]);

    still_segments : assert (recent_grids == 7'd0 || lines == last_lines);
    still_segments_with_all_eleven : cover (grids != 7'd0 && &lines);

    open_drain : assert (!(dout_driven && dout));
    open_drain_low : cover (dout_driven);

    released : assert (!(dout_driven && (stb || !por_n)));
    released_by_stb : cover (was_driven && stb);

    lemma_reset : assert (waking || !rst_n);
    lemma_latched : assert (position == 8'd0 || pulse_end >= 4'd2 && !(lit && slot == 3'd7));
    lemma_pulse : assert (grids == 7'd0 || lit && position > 8'd16 && position <= {pulse_end, 4'd0});
  end

  bct72328s_crossing_properties inputs (
      .step       (step),
      .microsecond(microsecond),
      .osc        (osc),
      .por_n      (por_n),
      .stb        (stb),
      .clk        (clk),
      .din        (din)
  );
endmodule

`default_nettype wire
