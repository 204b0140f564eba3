#!/usr/bin/env bash
# A mutant that is wrongly proved equivalent, or wrongly counted as killed, would flatter the suite.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../testing.sh"
# shellcheck source=scripts/signoff/figures.sh
source "$ROOT/scripts/signoff/figures.sh"
# shellcheck source=scripts/signoff/mutation_proof.sh
source "$ROOT/scripts/signoff/mutation_proof.sh"

# Mutants 1 and 2 change nothing. 3 shows only after 4,000 cycles, 4 loses a reset to 0, 5 takes the
# other clock edge, and 6 is wrong at once.
test_only_equivalent_mutants_are_proved() {
    ln -s "$ROOT/scripts" scripts
    cat >toy.v <<'VERILOG'
module toy (input [2:0] mutant, input osc, por_n, d, output q, output reg held, late);
  reg [11:0] count;
  reg unused, never_reset;
  wire clock = mutant == 5 ? !osc : osc;
  wire reset_n = por_n || mutant == 4;
  always @(posedge osc or negedge por_n) if (!por_n) count <= 0; else count <= count + 1;
  always @(posedge osc or negedge reset_n) if (!reset_n) held <= 0; else held <= held || d && por_n;
  always @(posedge osc) {unused, never_reset} <= {d ^ (mutant == 2), never_reset ^ d};
  always @(posedge clock) late <= d;
  assign q = (mutant == 1 ? !(!never_reset || !d) : never_reset && d) ^ (mutant == 6)
             ^ (mutant == 3 && count == 4000);
endmodule
VERILOG
    prepare_proofs toy.v proof
    expect_equal "$(for mutant in 1 2 3 4 5 6; do prove_mutant proof "$mutant"; done | xargs)" \
        '1 equivalent 2 equivalent'
}

test_a_suite_that_does_nothing_kills_few() {
    mkdir -p vectors/bct72328s
    cp -r "$ROOT/scripts" "$ROOT/rtl" .
    printf 'chip bct72328s\nwait 1ms\n' | tee vectors/bct72328s/{hello,same,again}.scn
    MUTANTS=8 expect_status 1 scripts/signoff/signoff.sh mutation bct72328s
    expect_output '^  killed +[0-6]$' '^  killed, of the rest \(%\) +SHORT '
    test -s build/signoff/mutation/bct72328s/survivors
}

run_tests "$@"
