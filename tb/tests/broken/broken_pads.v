// Pads with one fault, on pad +pad=N and only after rising edge +cycle=N of osc. With +high the
// pad drives a 1; otherwise it is pulled low if it was high or released, and released if it was low.
`default_nettype none

module broken_pads #(
    parameter integer PADS = 1
) (
    input  wire            osc,
    input  wire [PADS-1:0] level,
    input  wire [PADS-1:0] enable,
    output wire [PADS-1:0] pad_level,
    output wire [PADS-1:0] pad_enable
);
  integer pad = -1, cycle = 0, cycles = 0;
  reg high;

  initial begin
    high = $test$plusargs("high") != 0;
    if ($value$plusargs("pad=%d", pad) == 0 || $value$plusargs("cycle=%d", cycle) == 0) pad = -1;
  end

  always @(posedge osc) cycles <= cycles + 1;

  wire [PADS-1:0] fault = {{(PADS - 1) {1'b0}}, pad >= 0 && cycles == cycle} << pad;
  assign pad_level  = high ? level | fault : level & ~fault;
  assign pad_enable = high ? enable | fault : enable & ~fault | fault & (level | ~enable);
endmodule

`default_nettype wire
