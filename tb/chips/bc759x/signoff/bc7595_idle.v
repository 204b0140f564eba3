// BC7595 on a quiet board, for scripts/bench/bare.v.
`default_nettype none

module bc7595_idle #(
    parameter integer CLK_HZ = 921600
) (
    input  wire        osc,
    input  wire        por_n,
    input  wire        high,
    output wire [31:0] pins
);
  tri1 [5:0] dig;
  assign pins[31:9] = {17'b0, dig};
  bc7595 #(.CLK_HZ(CLK_HZ)) chip (
      .osc(osc), .por_n(por_n), .rx(high), .tx(pins[0]), .seg(pins[8:1]), .dig(dig)
  );
endmodule

`default_nettype wire
