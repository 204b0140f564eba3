// BCT72328S: LED driver for up to 11 segments by 7 grids with a 10 x 2 key scan, at its pins.
//
// This shell only makes the open-drain pad. With a pad ring of your own, use bct72328s_core.
// The pull-down resistors of K1 and K2 are not here: both inputs must be low when no key is closed.
`default_nettype none

module bct72328s #(
    parameter integer CLK_HZ = 500000  // frequency of osc, 500 kHz to 100 MHz
) (
    input wire osc,
    input wire por_n,

    // Serial port
    input  wire stb,
    input  wire clk,
    input  wire din,
    output wire dout,

    // Panel and keys
    input  wire [ 2:1] k,
    output wire [10:1] sg,
    output wire [ 6:1] gr,
    output wire        gr7_sg11
);
  wire dout_oe;

  assign dout = dout_oe ? 1'b0 : 1'bz;

  bct72328s_core #(
      .CLK_HZ(CLK_HZ)
  ) core (
      .osc     (osc),
      .por_n   (por_n),
      .stb     (stb),
      .clk     (clk),
      .din     (din),
      .dout_oe (dout_oe),
      .k       (k),
      .sg      (sg),
      .gr      (gr),
      .gr7_sg11(gr7_sg11)
  );
endmodule

`default_nettype wire
