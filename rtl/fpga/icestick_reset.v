// Power-on reset for an iCE40, whose flip-flops are all 0 after configuration.
//
// por_n stays low for 64 cycles, which also covers the 3 us in which block RAM reads back zeros after
// configuration. After that it follows the button; the chips synchronise its release themselves.
`default_nettype none

module icestick_reset (
    input  wire osc,
    input  wire button_n,
    output wire por_n
);
  reg [6:0] age = 7'd0;

  assign por_n = age[6] && button_n;

  always @(posedge osc) if (!age[6]) age <= age + 7'd1;
endmodule

`default_nettype wire
