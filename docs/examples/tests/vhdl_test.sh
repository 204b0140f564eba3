#!/usr/bin/env bash
# The VHDL example of docs/other-simulators.md. WHOLE_SUITE=1 runs all the written scenarios.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../scripts/testing.sh"

run_example() {
    local scenarios=("$ROOT/vectors/bct72328s/hello.scn")
    [[ -z ${WHOLE_SUITE:-} ]] || scenarios=(--quick --chip bct72328s)
    "$BCSIM" run "${scenarios[@]}" --verdict-only -v --dut "$HERE/../vhdl/led_driver.vhd" "$@"
}

test_the_design_passes() {
    expect_status 0 run_example
    expect_output "frame +pass +2\.[0-9]+" "picture +pass" "key-data +pass" "dout-open-drain +pass"
}

test_a_pulse_that_is_too_wide_fails() {
    expect_status 1 run_example -G brightest=15
    expect_output "pulse-width +FAIL" "low for 15.00 sixteenths of the slot, expected 14 after .8F."
}

run_tests "$@"
