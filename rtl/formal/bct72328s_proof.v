// BCT72328S with its properties. docs/formal.md explains the ports.
`default_nettype none

module bct72328s_proof (
    input  wire       osc,
    input  wire       por_n,
    input  wire       stb,
    input  wire       clk,
    input  wire       din,
    input  wire [2:1] k,
    // Tied to the pad's enable by the script
    input  wire       dout_driven,
    output wire [3:0] holds,
    output wire [3:0] seen,
    output wire       lemmas
);
  localparam integer ONE_GRID = 0, STILL_SEGMENTS = 1, OPEN_DRAIN = 2, RELEASED = 3;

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

  wire        released = dut.core.timebase.released;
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

  always @(posedge osc or negedge por_n)
    if (!por_n) {last_grids, last_lines, was_driven} <= 20'd0;
    else {last_grids, last_lines, was_driven} <= {grids, lines, dout_driven};

  wire [7:1] recent_grids = grids | last_grids;

  assign holds[ONE_GRID] = (recent_grids & (recent_grids - 7'd1)) == 7'd0;
  assign seen[ONE_GRID] = grids[7];

  assign holds[STILL_SEGMENTS] = recent_grids == 7'd0 || lines == last_lines;
  assign seen[STILL_SEGMENTS] = grids != 7'd0 && &lines;

  assign holds[OPEN_DRAIN] = !(dout_driven && dout);
  assign seen[OPEN_DRAIN] = dout_driven;

  assign holds[RELEASED] = !(dout_driven && (stb || !por_n));
  assign seen[RELEASED] = was_driven && stb;

  assign lemmas = (released || !rst_n) &&
                  (position == 8'd0 || pulse_end >= 4'd2 && !(lit && slot == 3'd7)) &&
                  (grids == 7'd0 || lit && position > 8'd16 && position <= {pulse_end, 4'd0});
endmodule

`default_nettype wire
