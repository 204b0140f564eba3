  // Pins are bits of 32-bit words. Delays are in ps, and the times of the file in ns.
  localparam [63:0] SETTLE = 10000;  // what outputs get, where the next edge leaves room

  reg osc = 0, probe = 0;
  reg [31:0] inputs = 1;
  wire [63:0] outputs;
  wire [31:0] high = outputs[31:0], low = outputs[63:32];  // drives: neither is z, and both is x

  bcsim_top top (.osc(osc), .probe(probe), .inputs(inputs), .outputs(outputs));

  reg [8*256-1:0] path, dump_path;
  reg [8*64-1:0] word, value;
  reg stimulus = 0, finished = 0;
  reg [63:0] stamp = 0;  // the time of the latest edge or input
  integer file = 0, dump = 0, line = 0;

  // ---- Ending

  task quit;
    begin
      finished = 1;
      if (dump != 0) $fwrite(dump, "#%0d\n", stamp + 1);
      $fflush;
`ifdef VERILATOR
      $c("std::exit(1);");  // $fatal would abort, and dump core
`else
      $fatal(1);
`endif
      forever #(SETTLE) $finish;
    end
  endtask

  task refuse(input [8*80-1:0] cause);
    begin
      $display("ERROR %0s:%0d: %0s", path, line, cause);
      quit;
    end
  endtask

  // A design that calls $finish must not end the run with status 0.
`ifdef VERILATOR
  final
    if (!finished) begin
      $display("FAIL %0s: the design ended the simulation", path);
      $c("std::exit(1);");
    end
`elsif __ICARUS__
`begin_keywords "1800-2005"
  final if (!finished) $fatal(1, "FAIL %0s: the design ended the simulation", path);
`end_keywords
`endif

  // ---- Reading

  reg [63:0] clock_hz, time_ns = 0, records = 0;
  reg [31:0] record_inputs, record_high, record_low;
  reg [95:0] record_keys;
  reg [7:0] kind = 0;

  task read_header_line(input [8*64-1:0] key);
    begin
      line = line + 1;
      if ($fscanf(file, "%s %s", word, value) != 2 || word != key)
        refuse(line == 1 ? "this is not a vector file" : "the header is damaged or cut short");
    end
  endtask

  task read_header;
    integer i;
    begin
      read_header_line("bcsim-vectors");
      if (value != VERSION) refuse("this player can't read that version of the format");
      read_header_line("chip");
      if (value != CHIP) refuse("these vectors are for another chip");
      read_header_line("clock");
      clock_hz = 0;
      for (i = 63; i >= 0; i = i - 1) begin
        if (value[8*i+:8] >= "0" && value[8*i+:8] <= "9") clock_hz = 10 * clock_hz + value[8*i+:4];
        else if (value[8*i+:8] != 0) refuse("the clock is not a number");
      end
      read_header_line("board");
      read_header_line("applies-to");
      if (stimulus && value != "any") $display("NOTE %0s goes beyond the datasheet", path);
      read_header_line("inputs");
      if (value != INPUT_NAMES) refuse("the inputs are not this chip's");
      read_header_line("outputs");
      if (value != OUTPUT_NAMES) refuse("the outputs are not this chip's");
    end
  endtask

  // Bits are read as text, because a two-state simulator would lose the z.
  task decode(input [8*64-1:0] text, input integer count, input [8*32-1:0] pins);
    integer i;
    begin
      {record_high, record_low} = 0;
      if (text[8*count+:8] != 0) refuse("the record has too many bits");
      for (i = 0; i < count; i = i + 1) begin
        if (text[8*i+:8] == "1") record_high[pins[8*i+:5]] = 1;
        else if (text[8*i+:8] == "0") record_low[pins[8*i+:5]] = 1;
        else if (text[8*i+:8] != "z") refuse("the record is damaged or cut short");
      end
    end
  endtask

  task read_record;
    reg [63:0] earlier, count;
    begin
      line = line + 1;
      earlier = time_ns;
      if ($fscanf(file, "%s %d", word, time_ns) != 2) refuse("the file is cut short: it has no end");
      if ((time_ns >= earlier) !== 1) refuse("time goes back");
      kind = word == "end" ? "e" : word[7:0];
      if (word == "i" || word == "o") begin
        if ($fscanf(file, "%s %s", word, value) != 2) refuse("the record is cut short");
        decode(word, INPUT_COUNT, INPUT_PINS);
        if (record_high + record_low != INPUT_MASK) refuse("an input is z");
        record_inputs = record_high;
        decode(value, OUTPUT_COUNT, OUTPUT_PINS);
      end else if (word == "k") begin
        if ($fscanf(file, "%h", record_keys) != 1) refuse("the record is cut short");
      end else if (word == "end") begin
        if ($fscanf(file, "%d", count) != 1 || count !== records)
          refuse("the count of records is wrong: the file is damaged or cut short");
        if ($fscanf(file, "%s", word) == 1) refuse("there is more after the end");
      end else begin
        refuse("the record is damaged or cut short");
      end
      if (records == 0 && (kind != "i" || time_ns != 0)) refuse("the first record isn't 'i 0'");
      records = records + 1;
    end
  endtask

  // ---- The board: a key matrix, with its columns on the segment lines or on a chain of 74HC164

  reg [95:0] keys = 0;
  reg [31:0] chain = 0, last_high = 0;

  function [31:0] with_rows(input [31:0] levels);
    reg [31:0] strobes;
    integer key;
    begin
      if (CHAIN_CLOCK != 0) strobes = STROBE_HIGH ? chain : ~chain;
      else strobes = (STROBE_HIGH ? high & ~low : low & ~high) >> SEGMENT_BIT;
      with_rows = levels & HOST_PINS | IDLE_INPUTS & ~HOST_PINS;
      for (key = 0; keys >> key != 0; key = key + 1)
        if (keys[key] && strobes[key/ROWS]) with_rows[ROW_BIT+key%ROWS] = STROBE_HIGH;
    end
  endfunction

  task follow_chain;
    begin
      if ((high & ~low & ~last_high & CHAIN_CLOCK) != 0)
        chain = {chain[30:0], (last_high & CHAIN_DATA) != 0};
      last_high = high & ~low;
    end
  endtask

  // ---- The dump. It is written here, not by $dumpvars, so that z survives in any simulator.

  reg [63:0] dumped_stamp = 0;
  reg [63:0] seen_outputs;
  reg [31:0] seen_inputs;
  reg [95:0] seen_keys;
  reg seen_once = 0;
  reg [63:0] frame_ns = 0;  // that the vectors allow for, if it isn't the reference's
  /*verilator lint_off UNDRIVEN*/
  reg never_set;

  function [7:0] letter(input is_high, input is_low);
    letter = is_high ? (is_low ? "x" : "1") : (is_low ? "0" : "z");
  endfunction

  task dump_changes;
    reg [31:0] ones, zeros, moved;
    integer port, pin, first;
    begin
      ones = high | inputs;
      zeros = low | ~inputs & INPUT_MASK;
      moved = ones ^ (seen_outputs[31:0] | seen_inputs) | low ^ seen_outputs[63:32];
      if (!seen_once) moved = ~32'd0;
      if (stamp != dumped_stamp) $fwrite(dump, "#%0d\n", stamp);
      for (port = 0; port < PORT_COUNT; port = port + 1) begin
        first = PORT_BITS[8*port+:8];
        if ((moved >> first & ~(~32'd0 << PORT_WIDTHS[8*port+:8])) != 0) begin
          $fwrite(dump, "b");
          for (pin = first + PORT_WIDTHS[8*port+:8] - 1; pin >= first; pin = pin - 1)
            $fwrite(dump, "%c", letter(ones[pin], zeros[pin]));
          $fwrite(dump, " p%0d\n", port);
        end
      end
      if (!seen_once || keys != seen_keys) $fwrite(dump, "b%b k\n", keys);
      dumped_stamp = stamp;
    end
  endtask

  // ---- Checking

  reg [31:0] expected_high = 0, expected_low = 0;
  integer expected_line = 0;
  reg [63:0] edges = 0, next_edge_ns;

  task show_outputs(input [31:0] ones, input [31:0] zeros);
    integer i;
    begin
      for (i = OUTPUT_COUNT - 1; i >= 0; i = i - 1)
        $write("%c", letter(ones[OUTPUT_PINS[8*i+:5]], zeros[OUTPUT_PINS[8*i+:5]]));
    end
  endtask

  task report_mismatch;
    integer pin;
    begin
      pin = 0;
      while ({high[pin], low[pin]} === {expected_high[pin], expected_low[pin]}) pin = pin + 1;
      $display("FAIL %0s:%0d: at %0d ns, cycle %0d: %0s is %c, expected %c", path, expected_line,
               stamp, (edges + 1) / 2, pin_name(pin), letter(high[pin], low[pin]),
               letter(expected_high[pin], expected_low[pin]));
      $write("  outputs  %0s\n  expected ", OUTPUT_NAMES);
      show_outputs(expected_high, expected_low);
      $write("\n  actual   ");
      show_outputs(high, low);
      $write("\n");
      quit;
    end
  endtask

  // ---- Time

  reg unsettled = 0;  // something has changed since the outputs were last looked at

  task wait_until(input [63:0] ps);
    if (ps > $time) #(ps - $time);
  endtask

  // Waits until `limit`, or for SETTLE at least, but leaves room before the next edge.
  task settle(input [63:0] limit);
    reg [63:0] now, delay, room;
    begin
      now   = $time;
      delay = limit > now + SETTLE ? limit - now : SETTLE;
      room  = 1000 * next_edge_ns > now + 4 ? (1000 * next_edge_ns - now) / 4 * 3 : 3;
      if (room < delay) delay = room;
      if ((~inputs & BOARD_PINS) == 0) begin
        #(delay);
      end else begin
        #(delay - 2) probe = 1;
        #2 probe = 0;
      end
    end
  endtask

  task close_key_loop;
    integer round;
    begin
      follow_chain;
      for (round = 0; inputs != with_rows(inputs); round = round + 1) begin
        if (round == 16) refuse("the design's outputs and the key rows oscillate");
        inputs = with_rows(inputs);
        settle(0);
        follow_chain;
      end
    end
  endtask

  // Lets the latest change take effect, and then checks the outputs or answers them.
  task look(input [63:0] limit);
    if (unsettled) begin
      unsettled = 0;
      settle(limit);
      if (!seen_once || {outputs, inputs, keys} !== {seen_outputs, seen_inputs, seen_keys}) begin
        if (stimulus) close_key_loop;
        if (dump != 0) dump_changes;
        {seen_outputs, seen_inputs, seen_keys} = {outputs, inputs, keys};
        seen_once = 1;
      end
      if (!stimulus && edges != 0 && {high, low} !== {expected_high, expected_low}) report_mismatch;
    end
  endtask

  // Most edges change nothing, and this is the short way through them.
  task give_quiet_edges;
    reg [63:0] look_ps;
    reg quiet;
    begin
      look_ps = 500000000 / clock_hz * 750;
      quiet   = next_edge_ns <= time_ns;
      while (quiet) begin
        #(look_ps) quiet = outputs === seen_outputs;
        if (quiet) begin
          #(1000 * (next_edge_ns - stamp) - look_ps) osc = ~osc;
          stamp = next_edge_ns;
          edges = edges + 1;
          next_edge_ns = (edges + 1) * 500000000 / clock_hz;
          quiet = next_edge_ns <= time_ns;
        end
      end
    end
  endtask

  task give_edges;
    while (next_edge_ns <= time_ns) begin
      look(1000 * next_edge_ns);
      wait_until(1000 * next_edge_ns);
      osc = ~osc;
      stamp = next_edge_ns;
      edges = edges + 1;
      next_edge_ns = (edges + 1) * 500000000 / clock_hz;
      unsettled = 1;
      if (edges > 1 && (~inputs & BOARD_PINS) == 0 && $time == 1000 * stamp) give_quiet_edges;
    end
  endtask

  task play_record;
    begin
      give_edges;
      if (kind != "o") begin
        look(1000 * time_ns);
        wait_until(1000 * time_ns);
        stamp = time_ns;
        unsettled = 1;
        if (kind == "k" && record_keys == keys) frame_ns = time_ns;
        if (kind == "k") keys = record_keys;
        if (kind == "i")
          inputs = stimulus ? inputs & ~HOST_PINS | record_inputs & HOST_PINS : record_inputs;
      end else if (!stimulus && stamp != time_ns) begin
        refuse("there is no edge of osc at that time");
      end
      if (kind == "i" || kind == "o") begin
        {expected_high, expected_low} = {record_high, record_low};
        expected_line = line;
      end
    end
  endtask

  task write_dump_header;
    begin
      $fwrite(dump, "$version bcsim player");
      if (never_set === 1'b0 || never_set === 1'b1) $fwrite(dump, ", two-state");
      $fwrite(dump, " $end\n$timescale 1ns $end\n$scope module %0s $end\n", CHIP);
      declare_ports(dump);
      $fwrite(dump, "$var wire 96 k bcsim_keys [95:0] $end\n");
      $fwrite(dump, "$upscope $end\n$enddefinitions $end\n#0\n");
    end
  endtask

  task open_files;
    begin
      stimulus = $test$plusargs("stimulus");
      if (!$value$plusargs("vectors=%s", path)) begin
        $display("ERROR: name a vector file with +vectors=FILE");
        quit;
      end
      // First, so that a run that fails leaves no earlier dump to be judged in its place.
      if ($value$plusargs("dump=%s", dump_path)) begin
        if (dump_path == path) refuse("+dump names the vector file");
        dump = $fopen(dump_path, "w");
        if (dump == 0) refuse("cannot write the file that +dump names");
        write_dump_header;
      end
      file = $fopen(path, "r");
      if (file == 0) refuse("cannot read the file");
      read_header;
      if ($value$plusargs("clock=%d", clock_hz) && !stimulus)
        refuse("vectors are exact only at their own clock; +clock needs +stimulus");
      if ((clock_hz >= 1000 && clock_hz <= 100000000) !== 1)
        refuse("the clock must be 1000 to 100000000 Hz");
    end
  endtask

  initial begin
    open_files;
    next_edge_ns = 500000000 / clock_hz;
    // Idle inputs like stb rise, and the first record makes por_n fall, so asynchronous resets act.
    #1 inputs = IDLE_INPUTS;
    #1;
    while (kind != "e") begin
      read_record;
      play_record;
    end
    if (dump != 0) begin
      $fwrite(dump, "#%0d\n$comment bcsim player: complete, frame %0d ns $end\n", time_ns, frame_ns);
      $fclose(dump);
    end
    if (stimulus) $display("DONE %0s: stimulus applied for %0d ns; nothing was checked", path, time_ns);
    else if (edges == 0) refuse("the vectors end before the first edge of osc");
    else $display("PASS %0s: %0d cycles, %0d records", path, (edges + 1) / 2, records - 1);
    finished = 1;
    $finish;
  end
