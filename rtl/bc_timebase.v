// Reset and clock enable for a chip that counts in ticks of REFERENCE_HZ but runs on CLK_HZ.
//
// rst_n falls with por_n and rises after the second edge of osc. tick is then high for edge
// 4 + ceil(t * CLK_HZ / REFERENCE_HZ), for t = 0, 1, 2 and so on, so the rate never drifts.
`default_nettype none

module bc_timebase #(
    parameter integer CLK_HZ       = 921600,  // REFERENCE_HZ to 100 MHz
    parameter integer REFERENCE_HZ = 921600
) (
    input  wire osc,
    input  wire por_n,
    output reg  rst_n,
    output reg  tick
);
  function integer gcd(input integer a, input integer b);
    integer rest, divisor, remainder;
    begin
      rest    = a;
      divisor = b;
      while (divisor != 0) begin
        remainder = rest % divisor;
        rest      = divisor;
        divisor   = remainder;
      end
      gcd = rest;
    end
  endfunction

  reg  released;
  wire due;

  always @(posedge osc or negedge por_n)
    if (!por_n) {rst_n, released} <= 2'b00;
    else {rst_n, released} <= {released, 1'b1};

  always @(posedge osc or negedge rst_n)
    if (!rst_n) tick <= 1'b0;
    else tick <= due;

  generate
    if (CLK_HZ < REFERENCE_HZ || CLK_HZ > 100000000) begin : g_refuse
      // Verilog-2005 has no $error. Every tool stops on a missing module and prints its name.
      CLK_HZ_must_be_from_the_reference_frequency_to_100_MHz refuse ();
    end else if (CLK_HZ == REFERENCE_HZ) begin : g_every_edge
      assign due = 1'b1;
    end else begin : g_divide
      // TICKS ticks for every EDGES edges, in lowest terms to keep the adder short.
      localparam integer COMMON = gcd(CLK_HZ, REFERENCE_HZ);
      localparam integer EDGES = CLK_HZ / COMMON;
      localparam integer TICKS = REFERENCE_HZ / COMMON;
      localparam integer AFTER_TICK = TICKS - EDGES;
      localparam integer SIGN = $clog2(EDGES);

      // Each edge earns TICKS and each tick costs EDGES.
      reg [SIGN:0] credit;
      assign due = !credit[SIGN];

      always @(posedge osc or negedge rst_n)
        if (!rst_n) credit <= {(SIGN + 1) {1'b0}};
        else credit <= credit + (due ? AFTER_TICK[SIGN:0] : TICKS[SIGN:0]);
    end
  endgenerate
endmodule

`default_nettype wire
