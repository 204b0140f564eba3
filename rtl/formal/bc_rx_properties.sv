// Each byte on RX is received once, as sent, and nothing else is.
//
// The host is described by its eye: counted in ticks from the first that samples the start bit, bit
// k is steady from 100 k + 1 to 92 (k + 1) - 2. Between the eyes RX may do anything.
// lint-flags: rtl/formal/bc7591_proof.sv --top-module bc7591_proof
`default_nettype none

module bc_rx_properties (
    input wire osc,
    input wire rx
);
  localparam [9:0] SHORTEST_BIT = 10'd92, LONGEST_BIT = 10'd100, LONG_AGO = 10'd1023;
  localparam [3:0] LAST_DATA = 4'd8, STOP = 4'd9;

  wire       rst_n = dut.core.controller.rst_n;
  wire       tick = dut.core.controller.tick;
  wire       running = dut.core.controller.running;
  wire       received = dut.core.controller.received;
  wire [7:0] value = dut.core.controller.value;

  reg  [6:0] samples;     // of RX; the newest is bit 0
  reg  [9:0] age;         // of the last start bit, at the coming tick
  reg  [3:0] bit_number;  // of the eye that is open, or opens next
  reg  [9:0] frame;
  reg        owed;        // its data is sent, and not yet received
  reg        was_running;

  wire [9:0] opens = LONGEST_BIT * bit_number + 10'd1;
  wire [9:0] closes = SHORTEST_BIT * bit_number + SHORTEST_BIT - 10'd2;
  wire       idle = age > closes;
  wire       starts = tick && idle && !rx;
  wire       framing = bit_number == 4'd0 || bit_number == STOP;
  wire       level = framing ? bit_number == STOP : age == opens ? rx : frame[bit_number];

  always @(posedge osc or negedge rst_n)
    if (!rst_n) samples <= 7'h7F;
    else if (tick) samples <= {samples[5:0], rx};

  always @(posedge osc) begin
    was_running <= running;
    if (!running) {age, bit_number, owed} <= {LONG_AGO, STOP, 1'b0};
    else if (tick) begin
      if (age != LONG_AGO) age <= age + 10'd1;
      if (age == opens) frame[bit_number] <= rx;
      if (age == closes && bit_number != STOP) bit_number <= bit_number + 4'd1;
      if (starts) {age, bit_number} <= {10'd1, 4'd0};
      owed <= age == opens && bit_number == LAST_DATA || owed && !received;
    end
  end

  wire overdue = age == LONG_AGO || bit_number != 4'd0 && bit_number < LAST_DATA;

  always @*
    if (running) begin
      host_keeps_the_eye : assume (!tick || idle || age < opens || rx == level);
      host_waits_for_the_delay : assume (was_running || &samples);

      bytes_received : assert (tick && received ? owed && value == frame[8:1] : !(owed && overdue));
      // 3.5% off, nine slow bits take 895 ticks and ten fast ones 927.
      bytes_received_from_a_slow_host : cover (tick && !idle && age >= 10'd895 && rx && !samples[0]);
      bytes_received_from_a_fast_host : cover (starts && age <= 10'd927);
      bytes_received_at_all : cover (tick && received && value != 8'h00);
    end

  // The filter and the receiver follow the host, 7 ticks behind.
  wire       metastable = dut.core.controller.filter.metastable;
  wire [3:0] seen = dut.core.controller.filter.seen;
  wire       line = dut.core.controller.filter.line;
  wire       was_high = dut.core.controller.filter.was_high;
  wire       busy = dut.core.controller.receiver.busy;
  wire [6:0] its_phase = dut.core.controller.receiver.phase;
  wire [3:0] its_bit = dut.core.controller.receiver.bit_number;

  wire [9:0] its_age = 10'd96 * its_bit + {3'd0, its_phase} + 10'd7;
  wire [3:0] bits_read = its_bit + {3'd0, its_phase >= 7'd48};
  wire [7:0] unread = 8'hFF >> (bits_read - 4'd1);
  wire [7:0] read_so_far = frame[8:1] << (STOP - bits_read);
  wire [6:0] before_eye = age > opens ? 7'h7F << (age - opens) : 7'h7F;

  always @* begin
    lemma_filter : assert ({seen, metastable} == samples[4:0] &&
                           samples[5:2] != {4{!line}} && samples[6:3] != {4{!was_high}});
    if (running) begin
      lemma_bit_number : assert (bit_number <= STOP && (!idle || bit_number == STOP) &&
                                 age != 10'd0 && (bit_number == 4'd0 || age > closes - SHORTEST_BIT));
      lemma_eye : assert (((samples ^ {7{level}}) & ~before_eye) == 7'd0);
      lemma_start : assert (age > 10'd6 || samples == 7'h7F << age && was_high && line == (age < 10'd6));
      lemma_busy : assert (busy == (age > 10'd6 && !idle) && owed == (age > 10'd801 && !idle));
      lemma_in_step : assert (busy ? its_phase < 7'd96 && its_bit <= STOP && its_age == age
                                   : its_phase != 7'd47);
      lemma_value : assert (!busy || bits_read == 4'd0 || (value & ~unread) == read_so_far);
    end
  end
endmodule

`default_nettype wire
