// Queues bytes and sends them as 8N1 at 9600 baud, 0.8% slow, from a 1 MHz clock.
`default_nettype none

module my_sender (
    input  wire       osc,
    input  wire       reset,
    input  wire       flush,  // forgets the queue, but finishes the byte on the line
    input  wire       push,
    input  wire [7:0] value,
    output wire       tx
);
  localparam [6:0] BIT_US = 105;

  reg [7:0] queue[0:255];
  reg [7:0] head, tail;
  reg [9:0] frame;
  reg [3:0] bits_left;
  reg [6:0] bit_us;

  assign tx = !reset && !frame[0] ? 1'b0 : 1'bz;

  always @(posedge osc) begin
    if (push) begin
      queue[tail] <= value;
      tail <= tail + 1;
    end
    bit_us <= bit_us + 1;
    if (reset) begin
      frame <= 10'h3FF;
      bits_left <= 0;
    end else if (bits_left == 0 && head != tail) begin
      frame <= {1'b1, queue[head], 1'b0};
      head <= head + 1;
      bits_left <= 10;
      bit_us <= 1;
    end else if (bits_left != 0 && bit_us == BIT_US) begin
      frame <= {1'b1, frame[9:1]};
      bits_left <= bits_left - 1;
      bit_us <= 1;
    end
    if (reset || flush) {head, tail} <= 0;
  end
endmodule
