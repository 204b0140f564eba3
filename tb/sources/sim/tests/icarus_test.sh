#!/usr/bin/env bash
# Our RTL in four states.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

# A UART chip's power-up takes Icarus long, so only one chip plays its vectors as well.
test_each_chip_passes_a_scenario() {
    local chip
    for chip in "${CHIPS[@]}"; do
        write_short_scenario "$chip"
        expect_status 0 "$BCSIM" run --sim icarus "$chip.scn"
        expect_output 'the reference RTL on Icarus Verilog [0-9.]+, exact level' '^1 passed, 0 failed$'
    done
    expect_status 0 "$BCSIM" gen bct72328s.scn -o .
    expect_status 0 "$BCSIM" run --sim icarus bct72328s.vec
    expect_output '^1 passed, 0 failed$'
}

test_an_x_after_reset_fails_at_both_levels() {
    cat >x.v <<END
module x($BCT72328S_PORTS);
  reg never_set;
  integer cycles = 0;
  always @(posedge osc) cycles <= cycles + 1;
  bct72328s chip(osc, por_n, stb, clk, din, dout, k, sg, gr, gr7_sg11);
  assign dout = \$test\$plusargs("x") && cycles == 300 ? never_set : 1'bz;
endmodule
END
    write_short_scenario bct72328s
    local run=(run_with_rtl bct72328s.scn --sim icarus --dut x.v --top x)
    expect_status 0 "${run[@]}" --level datasheet
    expect_status 1 "${run[@]}" --plusarg +x
    expect_output 'cycle 300: dout is x, expected z'
    expect_status 1 "${run[@]}" --plusarg +x --level datasheet
    expect_output '0\.599[0-9]* ms.*dout is [xX]'
}

# In its first 300 ms a BC7591 leaves its pins at rest.
test_a_pulse_between_two_looks_leaves_the_design_unjudged() {
    cat >m.v <<END
module m #(parameter CLK = -1, DIG = 0, SKEW = 0)
    (input osc, por_n, rx, input [3:0] r, output tx, output [7:0] dig, output dat, clk);
  reg clock = 0, digit = 0, data = 0;
  assign clk = clock, dat = data, dig = digit ? 8'h00 : 8'hzz;
  initial begin
    repeat (30) @(posedge osc);
    if (CLK == 0) begin clock = 1; #0 #0 #0 #0 #0 #0 clock = 0; end
    if (CLK > 0) begin clock = 1; #CLK clock = 0; end
    if (DIG) begin digit = 1; #DIG digit = 0; end
    if (SKEW) begin data = 1; #SKEW clock = 1; end
  end
endmodule
END
    printf 'chip bc7591\nwait 100us\n' >idle.scn
    local run=(run_exact idle.scn --verdict-only --sim icarus --dut m.v)
    expect_status 2 "${run[@]}" -G CLK=2
    expect_output 'cannot judge the design: clk has a pulse of 2 ns just before 0\.032'
    expect_status 2 "${run[@]}" -G DIG=101
    expect_output 'dig\[0\] has a pulse of 101 ns'
    expect_status 0 "${run[@]}" -G DIG=100
    expect_no_output warning
    expect_status 0 "${run[@]}" -G CLK=0
    expect_output 'warning: clk has a glitch of no width'
    expect_status 1 "${run[@]}" -G SKEW=150
    expect_output 'warning: outputs change 150 ns apart' 'dat is 1, expected 0'
}

test_the_delays_of_real_pads_give_no_warning() {
    cat >m.v <<END
module m($BCT72328S_PORTS);
  wire [10:1] segments;
  wire [7:1] grids;
  wire data;
  bct72328s chip(osc, por_n, stb, clk, din, data, k, segments, grids[6:1], grids[7]);
  assign #60 dout = data;
  assign #(7, 12) sg = segments;
  assign #(3, 9) {gr7_sg11, gr} = grids;
endmodule
END
    expect_status 0 run_with_rtl "$ROOT"/vectors/bct72328s/ac-limits-idle-{high,low}.scn --sim icarus --dut m.v --top m \
        --level datasheet
    expect_no_output warning:
}

test_the_designs_own_checks() {
    mkdir rtl
    echo 01 >rtl/rom.hex
    cat >rtl/m.v <<END
module m #(parameter FAULT = 0, ROM = "rom.hex") ($BC7595_PORTS);
  reg ready, rom[0:0];
  if (FAULT == 1) \$error("at elaboration");
  else if (FAULT == 2) begin : g_fatal \$fatal(1, "at elaboration"); end
  initial if (FAULT == 3) \$error("in initial"); else \$readmemh(ROM, rom);
  final if (FAULT == 4) \$error("in final");
  always @(posedge osc) begin
    assert (ready) else \$error("unknown until the reset");
    ready <= 1;
  end
  assign tx = rom[0] ? 1'bz : 1'b0;
endmodule
END
    write_idle_scenario
    local fault run=(run_exact idle.scn --verdict-only --sim icarus --dut rtl/m.v)
    expect_status 0 "${run[@]}"
    for fault in 1 2 3 4; do
        expect_status 1 "${run[@]}" -G FAULT=$fault
        expect_output "failed assertion at rtl/m.v:$((fault + 2)): (at|in) "
    done
    expect_status 2 "${run[@]}" -G 'ROM="absent.hex"'
    expect_output 'cannot read a file: rtl/m.v:5: .*absent.hex'
}

test_a_designs_own_reset_reaches_registers_on_the_serial_clock() {
    cat >m.v <<END
module m(${BCT72328S_PORTS/por_n,/});
  reg running = 0, pull;
  always @(posedge osc) running <= 1;
  always @(negedge clk or negedge running) if (!running) pull <= 0;
  assign {dout, sg, gr, gr7_sg11} = {pull ? 1'b0 : 1'bz, 10'd0, 7'h7F};
endmodule
END
    printf 'chip bct72328s\nwait 100us\n' >idle.scn
    expect_status 0 run_exact idle.scn --sim icarus --dut m.v
}

test_a_missing_simulator_names_its_package() {
    write_idle_scenario
    expect_status 2 env PATH="$PWD" "$BCSIM" run idle.scn --sim icarus
    expect_output 'cannot run iverilog.*apt-get install iverilog'
    expect_status 2 env -u VERILATOR PATH="$PWD" "$BCSIM" run idle.scn
    expect_output 'cannot run verilator.*apt-get install verilator'
    expect_status 0 env PATH="$PWD" "$BCSIM" run idle.scn --sim model
}

run_tests "$@"
