// The five properties of BC7591 and BC7595, on the pads as their proofs present them.
// lint-flags: rtl/formal/bc7591_proof.v --top-module bc7591_proof
`default_nettype none

module bc_uart_properties #(
    parameter integer DIGITS         = 8,
    parameter integer SLOT_TICKS     = 1240,
    parameter integer DIM_UNIT_TICKS = 4,
    parameter integer LINES          = 2
) (
    input  wire              osc,
    input  wire              por_n,
    input  wire              tx,
    input  wire              tx_driven,
    input  wire [DIGITS-1:0] dig,
    input  wire [DIGITS-1:0] dig_driven,
    input  wire [ LINES-1:0] lines,       // all that the chip does to the segment lines
    // One bit for each property, in the order of uart.sh
    output wire [       4:0] holds,
    output wire [       4:0] seen,
    output wire              lemmas
);
  wire scan_lemmas, tx_lemmas, queue_lemmas;
  assign lemmas = scan_lemmas && tx_lemmas && queue_lemmas;

  bc_scan_properties #(
      .DIGITS        (DIGITS),
      .SLOT_TICKS    (SLOT_TICKS),
      .DIM_UNIT_TICKS(DIM_UNIT_TICKS),
      .LINES         (LINES)
  ) scan (
      .osc                 (osc),
      .por_n               (por_n),
      .lit                 (dig_driven & ~dig),
      .lines               (lines),
      .holds_one_digit     (holds[0]),
      .seen_one_digit      (seen[0]),
      .holds_still_segments(holds[1]),
      .seen_still_segments (seen[1]),
      .lemmas              (scan_lemmas)
  );

  assign holds[2] = ({tx_driven, dig_driven} & {tx, dig}) == 0;
  assign seen[2]  = tx_driven && dig_driven != 0;

  bc_tx_properties frames (
      .osc   (osc),
      .por_n (por_n),
      .low   (tx_driven && !tx),
      .holds (holds[3]),
      .seen  (seen[3]),
      .lemmas(tx_lemmas)
  );

  bc_queue_properties queue (
      .osc   (osc),
      .holds (holds[4]),
      .seen  (seen[4]),
      .lemmas(queue_lemmas)
  );
endmodule

`default_nettype wire
