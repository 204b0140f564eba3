// Where the scan is: the digit, and the position in its slot of the coming tick.
`default_nettype none

module bc_slot_timer #(
    parameter integer DIGITS     = 8,
    parameter integer SLOT_TICKS = 1240
) (
    input  wire        osc,
    input  wire        tick,
    input  wire        clear,
    output wire [10:0] position,
    output wire [ 2:0] digit,
    output reg         slot_start,  // position is 0
    output wire        frame_end    // the last position of the last digit
);
  wire slot_end, last_digit;

  bc_counter #(.MODULUS(SLOT_TICKS)) positions (
      .osc  (osc),
      .clear(clear),
      .step (tick),
      .count(position),
      .last (slot_end)
  );

  bc_counter #(.MODULUS(DIGITS)) digits (
      .osc  (osc),
      .clear(clear),
      .step (tick && slot_end),
      .count(digit),
      .last (last_digit)
  );

  assign frame_end = slot_end && last_digit;

  always @(posedge osc)
    if (clear) slot_start <= 1'b1;
    else if (tick) slot_start <= slot_end;
endmodule

`default_nettype wire
