#!/usr/bin/env bash
# The RTL equals the model on every cycle.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

passes() {
    expect_status 0 "$BCSIM" run "$@"
    expect_output 'the reference RTL on Verilator.*exact level' '^[1-9][0-9]* passed, 0 failed$'
}

test_the_written_scenarios() {
    passes -j 1 --quick
}

# `make cosim` runs them all, which is too long for here.
test_a_share_of_the_generated_scenarios() {
    passes -j 1 --only '*-[0-9]*' --shard 1/5
}

test_each_chip_at_12_mhz() {
    passes -j 1 --clock 12MHz "$ROOT"/vectors/*/hello.scn
}

test_a_seeded_random_sample() {
    passes -j 1 --random 5 --seed 2026
    expect_output '^15 passed'
}

run_tests "$@"
