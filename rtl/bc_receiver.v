// 8N1 receiver that reads the filtered line in the middle of each bit.
//
// received is high for the tick that reads a good stop bit, and value is the byte at that tick.
// A false start or a low stop bit gives nothing.
`default_nettype none

module bc_receiver #(
    parameter integer BIT_TICKS = 96
) (
    input  wire       osc,
    input  wire       tick,
    input  wire       clear,
    input  wire       line,
    input  wire       fell,
    output wire       quiet,     // idle, and no start at this tick
    output wire       received,
    output reg  [7:0] value
);
  localparam integer PHASE_BITS = $clog2(BIT_TICKS);
  localparam integer MIDDLE = BIT_TICKS / 2 - 1;

  reg                   busy;
  wire [PHASE_BITS-1:0] phase;
  wire [           3:0] bit_number;
  wire bit_end, stop_bit;

  bc_counter #(.MODULUS(BIT_TICKS)) phases (
      .osc  (osc),
      .clear(!busy),
      .step (tick),
      .count(phase),
      .last (bit_end)
  );

  bc_counter #(.MODULUS(10)) bits (
      .osc  (osc),
      .clear(!busy),
      .step (tick && bit_end),
      .count(bit_number),
      .last (stop_bit)
  );

  wire middle = phase == MIDDLE[PHASE_BITS-1:0];
  wire false_start = bit_number == 4'd0 && line;

  assign quiet    = !busy && !fell;
  assign received = middle && stop_bit && line;

  always @(posedge osc)
    if (clear) busy <= 1'b0;
    else if (tick) busy <= busy ? !(middle && (stop_bit || false_start)) : fell;

  always @(posedge osc) if (tick && middle) value <= {line, value[7:1]};
endmodule

`default_nettype wire
