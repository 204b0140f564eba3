#!/usr/bin/env bash
# The default run fills the coverage model within its budget. SEEDS=N tries more seeds.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../../scripts/testing.sh"

cycles_run() {
    sed -n 's/^the golden model.*: \([0-9]*\) cycles.*/\1/p' "$LAST_OUTPUT"
}

# expect_closure CHIP SEED...
expect_closure() {
    local chip=$1 seed written
    shift
    expect_status 0 "$BCSIM" run --quick --sim model --chip "$chip"
    written=$(cycles_run)
    for seed in "$@" $(seq 101 $((100 + ${SEEDS:-0}))); do
        expect_status 0 "$BCSIM" run -v --sim model --chip "$chip" --seed "$seed"
        expect_output '^ +phases +4128 of 4128 '
        expect_no_output 'not hit|not full'
        (($(cycles_run) <= 4 * written)) || fail "seed $seed takes over four times the $written cycles"
    done
}

test_bc7591_is_covered_within_the_budget() {
    expect_closure bc7591 1
}

test_bc7595_is_covered_within_the_budget() {
    expect_closure bc7595 1 2 3
}

run_tests "$@"
