// BC7595 on the Lattice iCEstick. Pins and pull-ups are in icestick_bc7595.pcf.
`default_nettype none

module icestick_bc7595 (
    input  wire       osc,
    input  wire       button_n,
    input  wire       rx,
    output wire       tx,
    inout  wire [7:0] seg,
    inout  wire [5:0] dig
);
  wire por_n;

  icestick_reset reset (
      .osc     (osc),
      .button_n(button_n),
      .por_n   (por_n)
  );

  bc7595 #(
      .CLK_HZ(12000000)
  ) chip (
      .osc  (osc),
      .por_n(por_n),
      .rx   (rx),
      .tx   (tx),
      .seg  (seg),
      .dig  (dig)
  );
endmodule

`default_nettype wire
