// BCT72328S on a quiet board, for scripts/bench/bare.v.
`default_nettype none

module bct72328s_idle #(
    parameter integer CLK_HZ = 500000
) (
    input  wire        osc,
    input  wire        por_n,
    input  wire        high,
    output wire [31:0] pins
);
  assign pins[31:18] = 14'b0;
  bct72328s #(.CLK_HZ(CLK_HZ)) chip (
      .osc(osc), .por_n(por_n), .stb(high), .clk(high), .din(!high), .k({2{!high}}),
      .dout(pins[0]), .sg(pins[10:1]), .gr(pins[16:11]), .gr7_sg11(pins[17])
  );
endmodule

`default_nettype wire
