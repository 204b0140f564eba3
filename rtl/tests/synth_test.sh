#!/usr/bin/env bash
# Every chip keeps its LUT limit and suits an ASIC flow, and each of those checks can fail.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"
# shellcheck source=scripts/signoff/figures.sh
source "$ROOT/scripts/signoff/figures.sh"
# shellcheck source=scripts/signoff/synth_steps.sh
source "$ROOT/scripts/signoff/synth_steps.sh"
# shellcheck source=scripts/signoff/chip_settings.sh
source "$ROOT/scripts/signoff/chip_settings.sh"

# expect_short NAMES COMMAND...: the command prints a table in which exactly these rows are short.
expect_short() {
    ln -sfn "$ROOT/rtl" rtl
    "${@:2}" >"$LAST_OUTPUT"
    expect_output $'\t(ok|short)$'
    expect_equal "$(awk -F '\t' '$4 != "ok" { print $1 }' "$LAST_OUTPUT" | paste -s -d ,)" "$1"
}

toy() {
    echo "module toy #(parameter CLK_HZ = 1) (input c, input [7:0] d, output q); $1 endmodule" >toy.v
}

test_chips_keep_their_lut_limits() {
    local chip
    for chip in $(known_chips); do
        load_chip "$chip"
        expect_short "" area_figures "rtl/$chip.v" netlist "$LUT_LIMIT"
    done
}

test_chips_suit_an_asic_flow() {
    local chip
    for chip in $(known_chips); do
        expect_short "" generic_figures "rtl/$chip.v" generic
    done
}

test_too_many_luts_are_short() {
    # One LUT4 at its own clock, but eight inputs at the board's.
    toy 'assign q = CLK_HZ == 12000000 ? ^d : ^d[3:0];'
    expect_short "LUT4 at 12 MHz" area_figures toy.v netlist 1
}

test_a_latch_is_short() {
    toy 'reg r; always @* if (c) r = d[0]; assign q = r;'
    expect_short "latches" generic_figures toy.v generic
}

test_a_vendor_cell_is_short() {
    toy 'SB_DFF f (.C(c), .D(d[0]), .Q(q));'
    expect_short "vendor cells" generic_figures toy.v generic
}

test_an_initial_value_is_short() {
    toy 'reg r = 1; always @(posedge c) r <= d[0]; assign q = r;'
    expect_short "initial values" generic_figures toy.v generic
}

run_tests "$@"
