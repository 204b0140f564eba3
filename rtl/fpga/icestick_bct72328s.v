// BCT72328S on the Lattice iCEstick. Pins and pull-ups are in icestick_bct72328s.pcf.
`default_nettype none

module icestick_bct72328s (
    input  wire        osc,
    input  wire        button_n,
    input  wire        stb,
    input  wire        clk,
    input  wire        din,
    output wire        dout,
    input  wire [ 2:1] k,
    output wire [10:1] sg,
    output wire [ 6:1] gr,
    output wire        gr7_sg11
);
  wire por_n;

  icestick_reset reset (
      .osc     (osc),
      .button_n(button_n),
      .por_n   (por_n)
  );

  bct72328s #(
      .CLK_HZ(12000000)
  ) chip (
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
endmodule

`default_nettype wire
