#!/usr/bin/env bash
# The benchmark's rows and its timer. No test here rests on how long anything takes.
# shellcheck disable=SC2034  # timing.sh uses these variables
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../testing.sh"
# shellcheck source=scripts/bench/timing.sh
source "$ROOT/scripts/bench/timing.sh"

build=$(dirname "$BCSIM") work=. chip=toy

test_a_row_takes_the_median_round_and_can_be_short() {
    printf '%s\n' '9 2.2 60000 9 2 1024' '9 1.8 2048 9 2 1024' '9 6 2048 9 3 1024' >./times
    ratio cpu met '<=' 1.0 2 >rows
    expect_equal "$short" 0
    ratio cpu missed '<=' 1.0 >>rows
    expect_equal "$short" 1
    growth toy >>rows
    expect_status 0 cat rows
    expect_output 'met +0.55 .* ok .*spread 122.2%' 'missed +1.10 .* SHORT' 'toy: MB +58.59 .* SHORT'
}

test_a_command_that_fails_gives_no_figure() {
    ROUNDS=2 compare echo first -- echo second
    expect_equal "$(cat ours.log theirs.log | xargs) $(wc -l <./times)" 'first second 2'
    expect_status 2 compare sleep 600 -- false
    expect_output 'false failed; see ./theirs.log'
    test ! -s ./times
}

run_tests "$@"
