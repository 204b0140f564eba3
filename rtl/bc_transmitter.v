// 8N1 transmitter on a free-running bit clock. A 00 that was asked for goes before key events.
//
// While running is low it starts nothing and forgets the 00, but finishes the byte under way.
`default_nettype none

module bc_transmitter #(
    parameter integer BIT_TICKS = 96
) (
    input  wire       osc,
    input  wire       rst_n,
    input  wire       cold,
    input  wire       tick,
    input  wire       running,
    input  wire       send_zero,
    // The queue
    input  wire       available,
    input  wire [7:0] oldest,
    output wire       pop,
    // The pad
    output reg        tx_oe       // pulls TX low
);
  wire [$clog2(BIT_TICKS)-1:0] unused_phase;
  wire                         bit_end;
  reg                          bit_start;
  reg                          zero_asked;
  reg  [                  8:0] unsent;  // data bits under a 1 that becomes the stop bit

  bc_counter #(.MODULUS(BIT_TICKS)) phases (
      .osc  (osc),
      .clear(cold),
      .step (tick),
      .count(unused_phase),
      .last (bit_end)
  );

  wire bit_tick = tick && bit_start;
  wire free = unsent == 9'd0;
  wire start = free && running && (zero_asked || available);

  assign pop = bit_tick && start && !zero_asked;

  always @(posedge osc or negedge rst_n)
    if (!rst_n) bit_start <= 1'b1;
    else if (tick) bit_start <= bit_end;

  always @(posedge osc)
    if (!running) zero_asked <= 1'b0;
    else if (tick) zero_asked <= send_zero || zero_asked && !(bit_start && free);

  always @(posedge osc or negedge rst_n)
    if (!rst_n) begin
      unsent <= 9'd0;
      tx_oe  <= 1'b0;
    end else if (bit_tick) begin
      unsent <= start ? {1'b1, zero_asked ? 8'h00 : oldest} : unsent >> 1;
      tx_oe  <= free ? start : !unsent[0];
    end
endmodule

`default_nettype wire
