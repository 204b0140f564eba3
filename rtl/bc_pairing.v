// Pairs bytes into commands, and drops a first byte whose partner misses the deadline.
//
// take is high at the start of the slot that takes a command. opcode and data hold until the next
// command is complete, which is at least 266 ticks after that.
`default_nettype none

module bc_pairing #(
    parameter integer DEADLINE_TICKS = 19840
) (
    input  wire       osc,
    input  wire       tick,
    input  wire       clear,
    input  wire       slot_start,
    // From the receiver
    input  wire       quiet,
    input  wire       received,
    input  wire [7:0] value,
    // The command
    output wire       take,
    output reg  [7:0] opcode,
    output reg  [7:0] data
);
  reg  [                       7:0] first;
  reg                               have_first;
  reg                               pending;
  wire [$clog2(DEADLINE_TICKS)-1:0] unused_quiet_ticks;
  wire                              deadline;

  bc_counter #(.MODULUS(DEADLINE_TICKS)) timer (
      .osc  (osc),
      .clear(clear || !quiet),
      .step (tick),
      .count(unused_quiet_ticks),
      .last (deadline)
  );

  wire complete = received && have_first;
  assign take = pending && slot_start;

  always @(posedge osc)
    if (clear) have_first <= 1'b0;
    else if (tick) have_first <= received ? !have_first : have_first && !(quiet && deadline);

  always @(posedge osc)
    if (clear) pending <= 1'b0;
    else if (tick) pending <= complete || pending && !slot_start;

  always @(posedge osc) if (tick && received) first <= value;

  always @(posedge osc)
    if (clear) {opcode, data} <= 16'h0000;
    else if (tick && complete) {opcode, data} <= {first, value};
endmodule

`default_nettype wire
