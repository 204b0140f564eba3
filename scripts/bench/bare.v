// The RTL with a clock and idle inputs, and nothing else. Icarus runs it by itself, for +cycles=N;
// under Verilator, bare.cpp gives the clock and the idle levels. Were those constants, the logic behind
// them would be optimised away, and it would not be the same RTL.
// lint-flags: -DBC7591
`default_nettype none

module bare (
`ifdef VERILATOR
    input  wire        osc,
    input  wire        high,
`endif
    output wire [17:0] pins
);
`ifndef VERILATOR
  reg osc = 1'b0;
  wire high = 1'b1;
  integer cycles;
  initial begin
    if ($value$plusargs("cycles=%d", cycles)) repeat (2 * cycles) #1 osc = !osc;
    $finish;
  end
`endif

  reg [1:0] reset = 2'b00;
  always @(posedge osc) reset <= {reset[0], 1'b1};
  // verilator lint_off SYNCASYNCNET
  wire por_n = reset[1];
  // verilator lint_on SYNCASYNCNET

`ifdef BC7591
  assign pins[17:11] = 7'b0;
  bc7591 chip (
      .osc(osc), .por_n(por_n), .rx(high), .r({4{high}}),
      .tx(pins[0]), .dig(pins[8:1]), .dat(pins[9]), .clk(pins[10])
  );
`elsif BC7595
  tri1 [5:0] dig;
  assign pins[17:9] = {3'b0, dig};
  bc7595 chip (.osc(osc), .por_n(por_n), .rx(high), .tx(pins[0]), .seg(pins[8:1]), .dig(dig));
`else
  bct72328s chip (
      .osc(osc), .por_n(por_n), .stb(high), .clk(high), .din(!high), .k({2{!high}}),
      .dout(pins[0]), .sg(pins[10:1]), .gr(pins[16:11]), .gr7_sg11(pins[17])
  );
`endif
endmodule

`default_nettype wire
