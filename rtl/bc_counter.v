// Counts steps from 0 to MODULUS - 1 and wraps. clear is synchronous and overrides step.
`default_nettype none

module bc_counter #(
    parameter integer MODULUS = 96,
    parameter integer WIDTH   = $clog2(MODULUS)
) (
    input  wire             osc,
    input  wire             clear,
    input  wire             step,
    output reg  [WIDTH-1:0] count,
    output wire             last    // count is MODULUS - 1
);
  localparam integer LAST = MODULUS - 1;

  // A count with all the ones of LAST is at least LAST, and none gets past it. So the bits that are
  // 0 in LAST need no comparing.
  assign last = &(count | ~LAST[WIDTH-1:0]);

  always @(posedge osc)
    if (clear || step) count <= clear || last ? {WIDTH{1'b0}} : count + 1'b1;
endmodule

`default_nettype wire
