// Each byte that the host clocks in is executed once, as sent, and nothing else is.
//
// A step is any change of the inputs, so edges of the two clocks come in every order, or together.
// Time enters only as a mark on each microsecond.
// lint-flags: rtl/formal/bct72328s_proof.sv --top-module bct72328s_proof
`default_nettype none

module bct72328s_crossing_properties (
    (* gclk *)
    input wire step,
    input wire microsecond,
    input wire osc,
    input wire por_n,
    input wire stb,
    input wire clk,
    input wire din
);
  wire       rst_n = dut.core.rst_n;
  wire       tick = dut.core.tick;
  wire       execute = dut.core.control.execute;
  wire       held_is_command = dut.core.control.held_is_command;
  wire [7:0] held_byte = dut.core.control.held_byte;
  wire [8:0] held = {held_is_command, held_byte};

  // Each was_NAME is NAME a step ago, which is what a flip-flop takes on an edge in this step.
  reg was_osc, was_stb, was_clk, was_din, was_tick, was_execute;
  reg [8:0] was_held;

  always @(posedge step)
    {was_osc, was_stb, was_clk, was_din, was_tick, was_execute, was_held} <=
        {osc, stb, clk, din, tick && rst_n, execute, held};

  wire ticks = por_n && osc && !was_osc && was_tick;
  wire executes = por_n && osc && !was_osc && was_execute;
  wire clk_rises = por_n && clk && !was_clk;
  wire takes_bit = clk_rises && !stb;

  // Time. From tick 0 on, a tick falls due on every other mark.
  reg was_awake, was_odd, was_due, was_rested;

  wire awake = por_n && was_awake || ticks;
  wire odd = was_awake && was_odd != microsecond;
  wire falls_due = por_n && was_awake && was_odd && microsecond;
  wire due = por_n && (was_due || falls_due) && !ticks;
  wire rested = (was_rested || microsecond) && !takes_bit;  // a mark has passed since the last bit

  always @(posedge step) {was_awake, was_odd, was_due, was_rested} <= {awake, odd, due, rested};

  // The scoreboard
  reg was_past_command, was_owed;
  reg [2:0] was_bits, was_waited;
  reg [3:0] was_marks;
  reg [6:0] was_earlier;
  reg [8:0] was_sent;

  wire       completes = takes_bit && was_bits == 3'd7;
  wire [2:0] bits = por_n && !stb ? was_bits + {2'd0, takes_bit} : 3'd0;
  wire       past_command = por_n && !stb && (was_past_command || completes);
  wire [6:0] earlier = takes_bit ? {din, was_earlier[6:1]} : was_earlier;
  wire [8:0] sent = completes ? {!was_past_command, din, was_earlier} : was_sent;
  wire       owed = completes || por_n && was_owed && !executes;
  // Ticks and marks since the last byte
  wire [2:0] waited = completes ? 3'd0 : was_waited + {2'd0, ticks};
  wire [3:0] marks = was_marks + {3'd0, microsecond && was_marks != 4'd15};

  always @(posedge step) begin
    {was_bits, was_past_command, was_earlier} <= {bits, past_command, earlier};
    {was_sent, was_owed, was_waited} <= {sent, owed, waited};
    was_marks <= completes ? 4'd0 : marks;
  end

  always @* begin
    host_waits_for_tick_0 : assume (!takes_bit || was_awake);
    host_keeps_setup_and_hold : assume (!clk_rises || stb == was_stb && (stb || din == was_din));
    host_keeps_the_period : assume (!takes_bit || was_rested || microsecond);
    ticks_keep_up : assume (!(falls_due && was_due));

    bytes_cross_once : assert ((!executes || was_owed && was_held == was_sent) &&
                               !(completes && was_owed) && !(owed && waited == 3'd7));
    bytes_cross_once_at_full_speed : cover (completes && was_past_command && marks == 4'd8);
    bytes_cross_once_on_a_tick : cover (completes && ticks);

    bytes_settle : assert (!executes || was_waited >= 3'd2 && held == was_held);
    bytes_settle_as_data : cover (executes && !was_held[8]);
  end

  wire [2:0] its_bits = dut.core.serial.bit_index;
  wire       its_past_command = dut.core.serial.past_command;
  wire [6:0] its_earlier = dut.core.serial.earlier_bits;
  wire       held_flag = dut.core.control.held_flag;
  wire       flag_meta = dut.core.control.flag_meta;
  wire       flag_seen = dut.core.control.flag_seen;
  wire       flag_before = dut.core.control.flag_before;

  wire [2:0] behind = {flag_before, flag_seen, flag_meta} ^ {3{held_flag}};
  wire [3:0] most_marks = {waited + {2'd0, due}, odd};

  always @* begin
    lemma_awake : assert (awake ? rst_n : !owed && !due && bits == 3'd0);
    lemma_port : assert (its_bits == bits && its_past_command == past_command &&
                         (its_earlier ^ earlier) >> (3'd7 - bits) == 7'd0);
    lemma_flag : assert (behind == (owed ? 3'b111 << waited : 3'b000));
    // The next byte's bits need more marks than three ticks leave.
    lemma_race : assert (!owed || held == sent && waited <= 3'd2 &&
                                  {1'b0, bits} + {3'd0, rested} <= most_marks);
  end
endmodule

`default_nettype wire
