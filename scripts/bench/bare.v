// The RTL with a clock and idle inputs, and nothing else; IDLE_CHIP is the module that ties them.
// Icarus runs it by itself, for +cycles=N. Under Verilator, bare.cpp gives the clock and the idle
// level: were that a constant, the logic behind it would be optimised away.
`default_nettype none

module bare #(
    parameter integer CLK_HZ = 0
) (
`ifdef VERILATOR
    input  wire        osc,
    input  wire        high,
`endif
    output wire [31:0] pins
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

`ifdef IDLE_CHIP
  `IDLE_CHIP #(.CLK_HZ(CLK_HZ)) chip (.osc(osc), .por_n(por_n), .high(high), .pins(pins));
`else
  assign pins = {CLK_HZ[29:0], por_n, high};  // for the linter, which is given no chip
`endif
endmodule

`default_nettype wire
