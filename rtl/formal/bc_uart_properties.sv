// The properties of BC7591 and BC7595, on the pads as their proofs present them.
// lint-flags: rtl/formal/bc7591_proof.sv --top-module bc7591_proof
`default_nettype none

module bc_uart_properties #(
    parameter integer DIGITS         = 8,
    parameter integer SLOT_TICKS     = 1240,
    parameter integer DIM_UNIT_TICKS = 4,
    parameter integer LINES          = 2
) (
    input wire              osc,
    input wire              por_n,
    input wire              rx,
    input wire              tx,
    input wire              tx_driven,
    input wire [DIGITS-1:0] dig,
    input wire [DIGITS-1:0] dig_driven,
    input wire [ LINES-1:0] lines        // all that the chip does to the segment lines
);
  reg started = 1'b0;

  always @(posedge osc) started <= 1'b1;

  always @* begin
    starts_in_reset : assume (started || !por_n);

    open_drain : assert (({tx_driven, dig_driven} & {tx, dig}) == 0);
    open_drain_with_both_low : cover (tx_driven && dig_driven != 0);
  end

  bc_scan_properties #(
      .DIGITS        (DIGITS),
      .SLOT_TICKS    (SLOT_TICKS),
      .DIM_UNIT_TICKS(DIM_UNIT_TICKS),
      .LINES         (LINES)
  ) scan (
      .osc  (osc),
      .por_n(por_n),
      .lit  (dig_driven & ~dig),
      .lines(lines)
  );

  bc_tx_properties frames (
      .osc  (osc),
      .por_n(por_n),
      .low  (tx_driven && !tx)
  );

  bc_queue_properties queue (.osc(osc));

  bc_rx_properties inputs (
      .osc(osc),
      .rx (rx)
  );
endmodule

`default_nettype wire
