#!/usr/bin/env bash
# A design that stops, hangs or does nothing fails with its cause, under both simulators.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

write_design() {
    cat >design.v <<END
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
endmodule
END
    write_idle_scenario
}

# fails SIMULATOR PLUSARG PATTERN [ARGUMENT...]
fails() {
    expect_status 1 run_exact idle.scn --dut design.v --sim "$1" --plusarg "+$2" "${@:4}"
    expect_output "$3" '^0 passed, 1 failed$'
}

test_a_design_that_ends_the_run() {
    local sim
    write_design
    for sim in "${SIMULATORS[@]}"; do
        expect_status 0 run_exact idle.scn --dut design.v --sim "$sim"
        expect_output 'from the design'
        fails "$sim" at_once 'at 0\.000000 ms: the design called [$]finish'
        # The 50th rising edge of 921.6 kHz is at 49.5 periods.
        fails "$sim" finish 'at 0\.053710 ms: the design called [$]finish'
        fails "$sim" stop 'the design .*[$]stop'
        fails "$sim" error 'the design stopped at .*design.v:12: my own words'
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
    expect_status 1 "$BCSIM" run short.scn --dut design.v
    expect_output 'no output ever changed' ', 1 failed$'
}

run_tests "$@"
