// Samples the key rows and reports each key whose last two samples differ from its state.
//
// The scan strobes the columns in order, each for an aligned run of 16 positions. The rows are
// sampled at phase 14 and judged during the next run, lowest first, two ticks each: one to read
// the key's history and one to write it back. A key's value is thus a count of the keys judged.
`default_nettype none

module bc_debounce #(
    parameter integer ROWS    = 4,
    parameter integer COLUMNS = 24
) (
    input  wire            osc,
    input  wire            tick,
    input  wire            hold,       // back to key 0
    input  wire            running,    // while low, the keys that pass are wiped to open
    // The scan
    input  wire [     3:0] phase,
    input  wire            strobing,
    input  wire [ROWS-1:0] rows,       // from the pads; low is closed
    // Events
    input  wire            room,       // without it a change is left to be found again
    output wire            push,
    output wire [     7:0] key_event
);
  localparam integer KEY_BITS = $clog2(ROWS * COLUMNS);

  reg [ROWS-1:0] metastable, seen, sample;
  reg sampled;

  always @(posedge osc) if (tick) {seen, metastable} <= {metastable, rows};

  always @(posedge osc) if (tick && phase == 4'd14) sample <= seen;

  always @(posedge osc)
    if (hold) sampled <= 1'b0;
    else if (tick && phase == 4'd14) sampled <= strobing;

  wire [         2:0] row = phase[3:1];
  wire                judge = tick && sampled && phase[0] && row < ROWS[2:0];
  wire [KEY_BITS-1:0] key;
  wire                unused_last_key;

  bc_counter #(.MODULUS(ROWS * COLUMNS)) keys (
      .osc  (osc),
      .clear(hold),
      .step (judge),
      .count(key),
      .last (unused_last_key)
  );

  wire is_open = sample[row[$clog2(ROWS)-1:0]];
  wire was_open, state_open;
  wire change = room && is_open == was_open && is_open != state_open;

  bc_ram #(
      .ADDRESS_BITS(KEY_BITS),
      .WIDTH       (2)
  ) history (
      .osc          (osc),
      .write        (judge),
      .write_address(key),
      .write_data   (running ? {is_open, state_open ^ change} : 2'b11),
      .read         (1'b1),
      .read_address (key),
      .read_data    ({was_open, state_open})
  );

  assign push      = judge && change;
  assign key_event = {is_open, {(7 - KEY_BITS) {1'b0}}, key};
endmodule

`default_nettype wire
