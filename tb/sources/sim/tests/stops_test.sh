#!/usr/bin/env bash
# A design that stops, hangs or does nothing fails with its cause, under both simulators.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

write_design() {
    mkdir rtl
    cat >rtl/design.v <<END
module design_that_stops($BC7595_PORTS);
  integer cycles = 0;
  reg spin = 0, closed = 0;
  wire ring = closed ? !ring : 1'b0;
  assign tx = ring ? 1'b0 : 1'bz;
  initial if (\$test\$plusargs("at_once")) \$finish;
  always @(posedge osc) begin
    cycles <= cycles + 1;
    if (cycles == 49) begin
      if (\$test\$plusargs("finish")) \$finish;
      if (\$test\$plusargs("stop")) \$stop;
      if (\$test\$plusargs("error")) \$error("my own words");
      if (\$test\$plusargs("ring")) closed <= 1;
      while (\$test\$plusargs("spin")) spin = !spin;
      \$write("from the design");
    end
  end
  initial assert (!\$test\$plusargs("initial")) else \$fatal(1, "N must be 4");
  final if (\$test\$plusargs("final")) \$error("not done");
  always @(posedge osc) if (!por_n) \$error("in reset, where it doesn't count");
  reg [7:0] rom [0:1];
  initial if (\$test\$plusargs("absent")) \$readmemh("absent.hex", rom); else \$readmemh("rom.hex", rom);
  reg unset;
  assign seg[0] = rom[1] != 8'h5A || \$test\$plusargs("unset") && unset ? 1'b0 : 1'bz;
endmodule
END
    echo 00 5A >rtl/rom.hex
    write_idle_scenario
}

# fails SIMULATOR PLUSARG PATTERN [ARGUMENT...]
fails() {
    expect_status 1 run_exact idle.scn --dut rtl/design.v --sim "$1" --plusarg "+$2" "${@:4}"
    expect_output "$3" '^0 passed, 1 failed$'
}

test_a_design_that_ends_the_run() {
    local sim
    write_design
    for sim in "${SIMULATORS[@]}"; do
        expect_status 0 run_exact idle.scn --dut rtl/design.v --sim "$sim"
        expect_output 'from the design'
        fails "$sim" at_once 'at 0\.000000 ms: the design called [$]finish'
        # The 50th rising edge of 921.6 kHz is at 49.5 periods.
        fails "$sim" finish 'at 0\.053710 ms: the design called [$]finish'
        fails "$sim" stop 'the design .*[$]stop'
        fails "$sim" error 'the design stopped at .*design.v:12: my own words'
    done
}

test_the_designs_own_checks_count() {
    local sim
    write_design
    for sim in "${SIMULATORS[@]}"; do
        fails "$sim" initial 'at 0\.000000 ms: .*design.v:18: N must be 4'
        fails "$sim" final 'at 0\.100000 ms: .*design.v:19: not done'
        expect_status 2 run_exact idle.scn --dut rtl/design.v --sim "$sim" --plusarg +absent
        expect_output 'absent.hex'
    done
}

test_a_check_at_elaboration_counts() {
    local sim
    printf 'module m #(parameter N = 3) (%s);\n  if (N != 4) %s("N must be 4");\nendmodule\n' \
        "$BC7595_PORTS" "\$error" >m.sv
    write_idle_scenario
    for sim in "${SIMULATORS[@]}"; do
        expect_status 1 run_exact idle.scn --dut m.sv --sim "$sim"
        expect_output 'm.sv:2: N must be 4'
    done
    expect_status 0 run_exact idle.scn --dut m.sv --sim icarus -G N=4
}

test_a_register_with_no_initial_value_takes_the_start_state() {
    local state
    write_design
    for state in zeros:0 ones:1; do
        printf 'chip bc7595\nstart-state %s\nwait 100us\n' "${state%:*}" >state.scn
        expect_status "${state#*:}" run_exact state.scn --dut rtl/design.v --plusarg +unset
    done
}

test_a_loop_that_takes_no_time() {
    write_design
    fails verilator spin 'the simulation hangs: no progress for 1 s' --timeout 1
    fails verilator ring "the design doesn't settle"
    fails icarus ring 'the simulation hangs: no progress for 1 s' --timeout 1
}

test_a_design_that_does_nothing() {
    write_design
    printf 'chip bc7595\nwait 5ms\n' >short.scn
    expect_status 1 "$BCSIM" run short.scn --dut rtl/design.v
    expect_output 'no output ever changed' ', 1 failed$'
}

run_tests "$@"
