// BC7591 on the Lattice iCEstick. Pins and pull-ups are in icestick_bc7591.pcf.
`default_nettype none

module icestick_bc7591 (
    input  wire       osc,
    input  wire       button_n,
    input  wire       rx,
    output wire       tx,
    input  wire [3:0] r,
    output wire [7:0] dig,
    output wire       dat,
    output wire       clk
);
  wire por_n;

  icestick_reset reset (
      .osc     (osc),
      .button_n(button_n),
      .por_n   (por_n)
  );

  bc7591 #(
      .CLK_HZ(12000000)
  ) chip (
      .osc  (osc),
      .por_n(por_n),
      .rx   (rx),
      .tx   (tx),
      .r    (r),
      .dig  (dig),
      .dat  (dat),
      .clk  (clk)
  );
endmodule

`default_nettype wire
