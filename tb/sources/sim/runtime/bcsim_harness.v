// Clocks a bcsim_top as bcsim tells it, over two named pipes. All delays are in ps.
//
// A command is a line of four 32-bit numbers in hex, with no spaces:
//
//     LEAD EDGES VALUE LOOK   After LEAD, give up to EDGES edges, stopping at one that changes an
//                             output; VALUE is the remainder of the first edge's time. With no
//                             edges, VALUE is the inputs instead. Look LOOK after the last change.
//                             A LOOK of 0 ends the simulation.
//
// An answer is a letter, a 32-bit number and the outputs:
//
//     h   Unasked, at 4 ps. The number has bit 0 set if the simulator has X, and bit 1 for Z.
//     a   To a command. The number is the edges not given.
//     u   Unasked: outputs that came and went between two looks. The number is how long they lasted.
//         All that follow are told too, and the next look answers the command.
//     q   To the last command.
//     e   The design has ended the simulation. The number is the edges not given.
//
// bcsim defines the macros above this text. bcsim_harness.vhd is its twin.
// lint-flags: --timing -DBCSIM_LINT -DBCSIM_CLOCK_HZ=32'd921600 -DBCSIM_IDLE_INPUTS=1 -DBCSIM_BOARD_PINS=2 -DBCSIM_PULSED_PINS=4 -DBCSIM_CHAIN_CLOCK=8
`timescale 1ps / 1ps
`default_nettype none

module bcsim_harness;
  localparam [31:0] CLOCK_HZ = `BCSIM_CLOCK_HZ;
  localparam [31:0] IDLE_INPUTS = `BCSIM_IDLE_INPUTS, BOARD_PINS = `BCSIM_BOARD_PINS;
  localparam [31:0] PULSED_PINS = `BCSIM_PULSED_PINS;
  localparam [63:0] CHAIN_CLOCK = `BCSIM_CHAIN_CLOCK;
  localparam [63:0] HALF_PERIOD = 500000000 / {32'd0, CLOCK_HZ} * 1000;
  localparam [31:0] LEFT_OVER = 500000000 % CLOCK_HZ;
  // Outputs have most of a half period to settle; the board answers them in the rest.
  localparam [63:0] LOOK = HALF_PERIOD / 4 * 3;

  reg osc = 0, probe = 0, keyed = 0;
  reg [31:0] inputs = 1;
  wire [63:0] outputs;

`ifdef BCSIM_LINT
  assign outputs = {inputs, 30'd0, osc, probe};
`else
  bcsim_top top (.osc(osc), .probe(probe), .inputs(inputs), .outputs(outputs));
`endif

  // verilator lint_off UNDRIVEN
  reg  never_set;
  wire never_driven;
  // verilator lint_on UNDRIVEN
  wire has_x = never_set !== 1'b0 && never_set !== 1'b1;
`ifdef VERILATOR
  wire has_z = 1'b1 | never_driven;  // its wrapper reads the enables of the nets
`else
  wire has_z = never_driven === 1'bz && never_driven !== 1'b0 && never_driven !== 1'b1;
`endif

  reg [127:0] command;
  reg [63:0] reported, held, held_since, held_for;
  reg [31:0] lead, look = 1, value, left = 0;
  reg [8*256-1:0] path;
  integer commands = 0, answers = 0;

  task settle(input [63:0] delay);
    begin
      #(delay - 2) probe = 1;
      #2 probe = 0;
    end
  endtask

  // An interpreter spends its time here. Tests of constants cost nothing, and so come first.
  task give_edges;
    begin : giving
      forever begin
        osc  = ~osc;
        left = left - 1;
        if (left == 0) begin
          if (keyed) settle({32'd0, look});
          else #(look);
          disable giving;
        end
        if (BOARD_PINS == 0) #(LOOK);
        else if (keyed) settle(LOOK);
        else #(LOOK);
        if (outputs !== reported) disable giving;
        if (LEFT_OVER == 0) begin
          #(HALF_PERIOD - LOOK);
        end else if (value < CLOCK_HZ - LEFT_OVER) begin
          #(HALF_PERIOD - LOOK) value = value + LEFT_OVER;
        end else begin
          #(HALF_PERIOD - LOOK + 1000) value = value - (CLOCK_HZ - LEFT_OVER);
        end
      end
    end
  endtask

  // What the design has printed goes first, so that bcsim hears of an error when it happens.
  task answer(input [7:0] letter);
    begin
      reported = outputs;
      held = outputs;
      $fflush;
      $fwrite(answers, "%c%h%h\n", letter, left, outputs);
      $fflush(answers);
    end
  endtask

  // Of outputs that last no time, only a glitch of the 74HC164's clock is worth telling.
  initial
    forever begin
      @(outputs) held_for = $time - held_since;
      if (held != reported && answers != 0 &&
          (held_for != 0 || ((held ^ reported) & (held ^ outputs) & CHAIN_CLOCK) != 0)) begin
        $fwrite(answers, "u%h%h\n", held_for[31:0], held);
        reported = ~64'd0;
      end
      held = outputs;
      held_since = $time;
    end

  initial begin
    if ($value$plusargs("bcsim_answers=%s", path)) answers = $fopen(path, "w");
    if ($value$plusargs("bcsim_commands=%s", path)) commands = $fopen(path, "r");
    if (answers == 0 || commands == 0) begin
      $display("the harness cannot open the pipes that its plusargs name");
      $finish;
    end
`ifndef VERILATOR
    if ($value$plusargs("bcsim_wave=%s", path)) begin
      $dumpfile(path);
      $dumpvars(0, top.dut);
    end
`endif
    // Idle inputs like stb rise and por_n falls, so that asynchronous resets act.
    #1 inputs = IDLE_INPUTS;
    // A design's own reset is active from the start, with no edge, and so acts only on a clock's.
    #1 inputs = IDLE_INPUTS & ~PULSED_PINS & ~32'd1;
    #1 inputs = IDLE_INPUTS & ~32'd1;
    #1 left = {30'd0, has_z, has_x};
    answer("h");
    while (look != 0) begin
      if ($fscanf(commands, "%h", command) != 1) command = 0;
      {lead, left, value, look} = command;
      if (look != 0) begin
        if (lead != 0) #(lead);
        if (left != 0) begin
          give_edges;
        end else begin
          inputs = value;
          keyed  = (~value & BOARD_PINS) != 0;
          if (keyed) settle({32'd0, look});
          else #(look);
        end
        answer("a");
      end
    end
    answer("q");
`ifdef BCSIM_HAS_CHECKS
    if ($test$plusargs("bcsim_probe")) $error("bcsim's own test of the script's output");
`endif
    $finish(0);
  end

`ifdef __ICARUS__
`begin_keywords "1800-2005"
  final
    if (look !== 0) begin
      if (answers == 0 && $value$plusargs("bcsim_answers=%s", path)) answers = $fopen(path, "w");
      if (answers != 0) $fwrite(answers, "e%h%h\n", left, 64'd0);
    end
`end_keywords
`endif
endmodule

`default_nettype wire
