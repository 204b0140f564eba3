// Pulls one DIG pad low in each slot, for UNIT_TICKS * (16 - dim_level)^2 ticks.
`default_nettype none

module bc_digit_driver #(
    parameter integer DIGITS     = 8,
    parameter integer UNIT_TICKS = 4
) (
    input  wire              osc,
    input  wire              rst_n,
    input  wire              tick,
    input  wire              enable,
    input  wire [      10:0] position,
    input  wire [       2:0] digit,
    input  wire [       3:0] dim_level,
    output reg  [DIGITS-1:0] dig_oe
);
  localparam integer ON = 212;

  wire [10:0] off_at[0:15];

  genvar level;
  generate
    for (level = 0; level < 16; level = level + 1) begin : g_level
      localparam integer OFF = ON + UNIT_TICKS * (16 - level) * (16 - level);
      assign off_at[level] = OFF[10:0];
    end
  endgenerate

  wire turn_on = enable && position == ON[10:0];
  wire turn_off = position == off_at[dim_level];

  always @(posedge osc or negedge rst_n)
    if (!rst_n) dig_oe <= {DIGITS{1'b0}};
    else if (tick && (turn_on || turn_off)) dig_oe <= {{(DIGITS - 1) {1'b0}}, turn_on} << digit;
endmodule

`default_nettype wire
