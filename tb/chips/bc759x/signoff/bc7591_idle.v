// BC7591 on a quiet board, for scripts/bench/bare.v.
`default_nettype none

module bc7591_idle #(
    parameter integer CLK_HZ = 921600
) (
    input  wire        osc,
    input  wire        por_n,
    input  wire        high,
    output wire [31:0] pins
);
  assign pins[31:11] = 21'b0;
  bc7591 #(.CLK_HZ(CLK_HZ)) chip (
      .osc(osc), .por_n(por_n), .rx(high), .r({4{high}}),
      .tx(pins[0]), .dig(pins[8:1]), .dat(pins[9]), .clk(pins[10])
  );
endmodule

`default_nettype wire
