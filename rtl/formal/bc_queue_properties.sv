// The event queue never overflows or runs below empty: a count of pushes less pops, one bit wider
// than the queue's pointers, stays from 0 to 255.
// lint-flags: rtl/formal/bc7591_proof.sv --top-module bc7591_proof
`default_nettype none

module bc_queue_properties (
    input wire osc
);
  wire        running = dut.core.controller.running;
  wire [10:0] position = dut.core.controller.position;
  wire        sampled = dut.core.controller.debounce.sampled;
  wire        push = dut.core.controller.queue.push;
  wire        pop = dut.core.controller.queue.pop;
  wire        room = dut.core.controller.queue.room;
  wire [ 7:0] head = dut.core.controller.queue.head;
  wire [ 7:0] published = dut.core.controller.queue.published;
  wire [ 7:0] tail = dut.core.controller.queue.tail;

  reg  [ 8:0] waiting;

  always @(posedge osc) waiting <= running ? waiting + {8'd0, push} - {8'd0, pop} : 9'd0;

  always @* begin
    no_overflow : assert (!running || waiting <= 9'd255);
    no_overflow_with_events_held_back : cover (running && waiting >= 9'd192 && !room);
  end

  // A slot with room starts below 192, and pushes only on odd positions from 65 to 191.
  wire [8:0] most = position < 11'd64 ? 9'd191 : position < 11'd192 ? 9'd159 + position[9:1] : 9'd255;
  wire [7:0] visible = published - head;

  always @*
    if (running) begin
      lemma_pointers : assert (waiting == {1'b0, tail - head} && {1'b0, visible} <= waiting);
      lemma_room : assert (!room || position == 11'd0 || waiting <= most);
      lemma_sampled : assert (!sampled || position >= 11'd63 && position <= 11'd190);
    end
endmodule

`default_nettype wire
