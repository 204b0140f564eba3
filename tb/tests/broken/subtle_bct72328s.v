// Our BCT72328S with one of two faults. With +sleepy the grids stay high once STB has been still for
// two seconds. With +oversampled the host's pins are sampled by osc, so DIN must be held for a cycle.
`default_nettype none

module subtle_bct72328s #(
    parameter integer CLK_HZ = 500_000
) (
    input  wire        osc, por_n, stb, clk, din,
    input  wire [ 2:1] k,
    output wire        dout, gr7_sg11,
    output wire [10:1] sg,
    output wire [ 6:1] gr
);
  reg sleepy, oversampled;
  reg [2:0] sampled = 3'b110;
  reg late_clk = 1, late_stb = 1;
  integer still = 0;
  wire [6:1] grids;
  wire dout_oe;

  initial begin
    sleepy = $test$plusargs("sleepy") != 0;
    oversampled = $test$plusargs("oversampled") != 0;
  end

  always @(posedge osc) begin
    still <= stb ? still + 1 : 0;
    sampled <= {stb, clk, din};
  end

  always @(negedge osc) late_clk <= sampled[1];
  always @(posedge osc) late_stb <= sampled[2];

  bct72328s_core #(.CLK_HZ(CLK_HZ)) core (
      .osc(osc), .por_n(por_n), .k(k),
      .stb(oversampled ? sampled[2] & late_stb : stb),
      .clk(oversampled ? late_clk : clk),
      .din(oversampled ? sampled[0] : din),
      .dout_oe(dout_oe), .sg(sg), .gr(grids), .gr7_sg11(gr7_sg11)
  );

  assign dout = dout_oe ? 1'b0 : 1'bz;
  assign gr = sleepy && still > 2 * CLK_HZ ? 6'h3F : grids;
endmodule

`default_nettype wire
