#!/usr/bin/env bash
# The VHDL route of docs/verify.md: GHDL records the pins, and `bcsim check` judges them.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../scripts/testing.sh"

record() {
    expect_status 0 ghdl -a --std=08 "$HERE/../vhdl/led_driver.vhd" "$HERE/../vhdl/led_driver_tb.vhd"
    expect_status 0 ghdl --elab-run --std=08 led_driver_tb --vcd=pins.vcd "$@"
}

test_the_design_passes() {
    record
    expect_status 0 "$BCSIM" check pins.vcd --chip bct72328s
    expect_output "key 4 pressed" "pulse-width +pass +1 to 14 sixteenths" "frame +pass +2.56 ms" \
        "picture +pass" "key-data +pass" "dout-open-drain +pass" "address-fixed +not exercised"
}

test_a_pulse_that_is_too_wide_fails() {
    record -gbrightest=15
    expect_status 1 "$BCSIM" check pins.vcd --chip bct72328s
    expect_output "pulse-width +FAIL" "low for 15.00 sixteenths of the slot, expected 14 after .8F." \
        "passed, 1 failed$"
}

run_tests "$@"
