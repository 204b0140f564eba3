#!/usr/bin/env bash
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

# simulate CLK_HZ [EXPECTED_HZ]
simulate() {
    iverilog -g2005 -y "$ROOT/rtl" -o bench -Ptimebase_bench.CLK_HZ="$1" \
        -Ptimebase_bench.EXPECTED_HZ="${2:-$1}" "$HERE/timebase_bench.v" || return 2
    vvp -n bench
}

test_ticks_fall_on_the_stated_edges() {
    local hz
    for hz in 921600 921601 1843200 12000000 99999999 100000000; do
        expect_status 0 simulate "$hz"
        expect_output '^0 wrong'
    done
}

test_the_bench_sees_a_wrong_rate() {
    expect_status 0 simulate 12000000 12000100
    expect_output '^[1-9][0-9]* wrong'
}

test_a_clock_out_of_range_is_refused() {
    local hz
    for hz in 921599 100000001; do
        expect_status 2 simulate "$hz"
        expect_output CLK_HZ_must_be_from
    done
}

run_tests "$@"
