// Clocks a bcsim_top in Icarus, as told on standard input. All delays are in ps.
//
//     LEAD EDGES VALUE LOOK   After LEAD, give up to EDGES edges, stopping at one that changes an
//                             output; VALUE is the remainder of the first edge's time. With no
//                             edges, VALUE is the inputs instead. Look LOOK after the last change.
//
// Each is answered by a line with a mark, the edges given, the time and the outputs.
// lint-flags: --timing
`timescale 1ps / 1ps
`default_nettype none

module bcsim_harness #(
    parameter [31:0] CLOCK_HZ    = 32'd1000000,
    parameter [31:0] IDLE_INPUTS = 1,
    parameter [31:0] BOARD_PINS  = 0
);
  localparam integer STDIN = 32'h8000_0000;
  localparam [63:0] HALF_PERIOD = 500000000 / {32'd0, CLOCK_HZ} * 1000;
  localparam [31:0] LEFT_OVER = 500000000 % CLOCK_HZ;
  // Outputs have most of a half period to settle; the board answers them in the rest.
  localparam [63:0] LOOK = HALF_PERIOD / 4 * 3;

  reg osc = 0, probe = 0, keyed = 0;
  reg [31:0] inputs = 1;
  wire [63:0] outputs;

`ifdef VERILATOR
  // Only for lint: the wrapper is generated.
  assign outputs = {inputs, 30'd0, osc, probe};
`else
  bcsim_top top (.osc(osc), .probe(probe), .inputs(inputs), .outputs(outputs));
`endif

  reg [63:0] lead, look, reported;
  reg [31:0] edges, value, left = 0;
  reg [8*32-1:0] wave_path;

  task settle(input [63:0] delay);
    begin
      #(delay - 2) probe = keyed;
      #2 probe = 0;
    end
  endtask

  task give_edges;
    begin : giving
      forever begin
        osc  = ~osc;
        left = left - 1;
        if (left == 0) begin
          settle(look);
          disable giving;
        end
        if (keyed) settle(LOOK);
        else #(LOOK);
        if (outputs !== reported) disable giving;
        value = value + LEFT_OVER;
        if (value < CLOCK_HZ) begin
          #(HALF_PERIOD - LOOK);
        end else begin
          value = value - CLOCK_HZ;
          #(HALF_PERIOD - LOOK + 1000);
        end
      end
    end
  endtask

  task answer;
    begin
      reported = outputs;
      $display("\001bcsim %h %h %h", left, $time, outputs);
      $fflush;
    end
  endtask

  initial begin
    if ($value$plusargs("bcsim_wave=%s", wave_path)) begin
      $dumpfile(wave_path);
`ifndef VERILATOR
      $dumpvars(0, top.dut);
`endif
    end
    // Idle inputs like stb rise and por_n falls, so that asynchronous resets act.
    #1 inputs = IDLE_INPUTS;
    #1 inputs[0] = 0;
    #1 answer;
    while ($fscanf(STDIN, "%h %h %h %h", lead, edges, value, look) == 4) begin
      left = edges;
      #(lead);
      if (edges != 0) begin
        give_edges;
      end else begin
        inputs = value;
        keyed  = (~value & BOARD_PINS) != 0;
        settle(look);
      end
      answer;
    end
    $finish(0);
  end

  // If the design ends the run, this says when.
  final $display("\001bcsim %h", left);
endmodule

`default_nettype wire
