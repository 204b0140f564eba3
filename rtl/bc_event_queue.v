// Key events on their way to the transmitter.
//
// room is decided at the start of a slot: fewer than 192 events wait. A slot may then push up to
// 64. They stay out of the transmitter's sight until publish, so the moment at which each one was
// found leaves no trace on the pins. oldest is valid two edges after a push or pop.
`default_nettype none

module bc_event_queue (
    input  wire       osc,
    input  wire       tick,
    input  wire       clear,
    input  wire       slot_start,
    input  wire       publish,
    // In; push includes tick
    output reg        room,
    input  wire       push,
    input  wire [7:0] key_event,
    // Out; pop includes tick
    output wire       available,
    input  wire       pop,
    output wire [7:0] oldest
);
  reg [7:0] tail, published, head;
  wire [7:0] waiting = tail - head;

  assign available = head != published;

  always @(posedge osc)
    if (clear) tail <= 8'd0;
    else if (push) tail <= tail + 8'd1;

  always @(posedge osc)
    if (clear) published <= 8'd0;
    else if (tick && publish) published <= tail;

  always @(posedge osc)
    if (clear) head <= 8'd0;
    else if (pop) head <= head + 8'd1;

  always @(posedge osc) if (tick && slot_start) room <= waiting < 8'd192;

  bc_ram #(
      .ADDRESS_BITS(8),
      .WIDTH       (8)
  ) events (
      .osc          (osc),
      .write        (push),
      .write_address(tail),
      .write_data   (key_event),
      .read         (1'b1),
      .read_address (head),
      .read_data    (oldest)
  );
endmodule

`default_nettype wire
