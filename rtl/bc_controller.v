// All that BC7591 and BC7595 have in common: time, the host link, the settings, the DIG pads and
// the keys. A chip's core adds its display registers and its way of driving segments and columns.
//
// The outputs describe the coming tick; a user acts on them at an edge where tick is high.
`default_nettype none

module bc_controller #(
    parameter integer CLK_HZ         = 921600,
    parameter integer DIGITS         = 8,
    parameter integer SLOT_TICKS     = 1240,
    parameter integer DIM_UNIT_TICKS = 4,
    parameter integer ROWS           = 4,
    parameter integer COLUMNS        = 24
) (
    input  wire              osc,
    input  wire              por_n,
    // Pads
    input  wire              rx,
    input  wire [  ROWS-1:0] rows,
    output wire              tx_oe,
    output wire [DIGITS-1:0] dig_oe,
    // Time
    output wire              rst_n,
    output wire              tick,
    output wire              running,   // low in the delay, where position and digit may still move
    output wire              restart,   // this tick takes RESET
    output wire [      10:0] position,
    output wire [       2:0] digit,
    // The display
    output wire              take,      // this tick takes a command
    output wire [       7:0] opcode,
    output wire [       7:0] data,
    output wire              hide,      // blinking bits are dark
    // The keys
    input  wire              strobing   // these 16 positions strobe the next column
);
  localparam integer REFERENCE_HZ = 921600;
  localparam integer BIT_TICKS = REFERENCE_HZ / 9600;
  localparam [10:0] PUBLISH_POSITION = 11'd256;

  // Time
  wire cold, hold, slot_start, frame_end;

  bc_timebase #(
      .CLK_HZ      (CLK_HZ),
      .REFERENCE_HZ(REFERENCE_HZ)
  ) timebase (
      .osc  (osc),
      .por_n(por_n),
      .rst_n(rst_n),
      .tick (tick)
  );

  bc_delay delay (
      .osc    (osc),
      .rst_n  (rst_n),
      .tick   (tick),
      .restart(restart),
      .cold   (cold),
      .running(running),
      .hold   (hold)
  );

  bc_slot_timer #(
      .DIGITS    (DIGITS),
      .SLOT_TICKS(SLOT_TICKS)
  ) slots (
      .osc       (osc),
      .tick      (tick),
      .clear     (hold),
      .position  (position),
      .digit     (digit),
      .slot_start(slot_start),
      .frame_end (frame_end)
  );

  // From RX to commands
  wire line, fell, quiet, received;
  wire [7:0] value;

  bc_rx_filter filter (
      .osc  (osc),
      .rst_n(rst_n),
      .tick (tick),
      .rx   (rx),
      .line (line),
      .fell (fell)
  );

  bc_receiver #(.BIT_TICKS(BIT_TICKS)) receiver (
      .osc     (osc),
      .tick    (tick),
      .clear   (!running),
      .line    (line),
      .fell    (fell),
      .quiet   (quiet),
      .received(received),
      .value   (value)
  );

  bc_pairing #(.DEADLINE_TICKS(2 * DIGITS * SLOT_TICKS)) pairing (
      .osc       (osc),
      .tick      (tick),
      .clear     (!running),
      .slot_start(slot_start),
      .quiet     (quiet),
      .received  (received),
      .value     (value),
      .take      (take),
      .opcode    (opcode),
      .data      (data)
  );

  // Settings, and what they steer
  wire display_off, blink_off, send_zero, hidden;
  wire [7:0] blink_speed;
  wire [3:0] dim_level;

  bc_settings settings (
      .osc        (osc),
      .tick       (tick),
      .clear      (!running),
      .take       (take),
      .opcode     (opcode),
      .data       (data),
      .display_off(display_off),
      .blink_off  (blink_off),
      .blink_speed(blink_speed),
      .dim_level  (dim_level),
      .restart    (restart),
      .send_zero  (send_zero)
  );

  bc_blink blinker (
      .osc      (osc),
      .tick     (tick),
      .clear    (!running),
      .frame_end(frame_end),
      .speed    (blink_speed),
      .hidden   (hidden)
  );

  assign hide = hidden && !blink_off;

  bc_digit_driver #(
      .DIGITS    (DIGITS),
      .UNIT_TICKS(DIM_UNIT_TICKS)
  ) digit_driver (
      .osc      (osc),
      .rst_n    (rst_n),
      .tick     (tick),
      .enable   (running && !display_off),
      .position (position),
      .digit    (digit),
      .dim_level(dim_level),
      .dig_oe   (dig_oe)
  );

  // From the key rows to TX
  wire room, push, available, pop;
  wire [7:0] key_event, oldest;

  bc_debounce #(
      .ROWS   (ROWS),
      .COLUMNS(COLUMNS)
  ) debounce (
      .osc      (osc),
      .tick     (tick),
      .hold     (hold),
      .running  (running),
      .phase    (position[3:0]),
      .strobing (strobing),
      .rows     (rows),
      .room     (room),
      .push     (push),
      .key_event(key_event)
  );

  bc_event_queue queue (
      .osc       (osc),
      .tick      (tick),
      .clear     (!running),
      .slot_start(slot_start),
      .publish   (position == PUBLISH_POSITION),
      .room      (room),
      .push      (push),
      .key_event (key_event),
      .available (available),
      .pop       (pop),
      .oldest    (oldest)
  );

  bc_transmitter #(.BIT_TICKS(BIT_TICKS)) transmitter (
      .osc      (osc),
      .rst_n    (rst_n),
      .cold     (cold),
      .tick     (tick),
      .running  (running),
      .send_zero(send_zero),
      .available(available),
      .oldest   (oldest),
      .pop      (pop),
      .tx_oe    (tx_oe)
  );
endmodule

`default_nettype wire
