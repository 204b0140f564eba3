#!/usr/bin/env bash
# The panel, as scenarios print and save it.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"

# Shows "12" on the first two digits, and then does its arguments.
twelve() {
    printf '%s\n' 'chip bc7591' 'board digits8' 'wait 330ms' 'send 80 01 81 02' 'wait 25ms' "$@" >a.scn
}

lit_opacity() {
    xmllint --xpath 'string(//*[@class="lit"]/@opacity)' "$1"
}

test_show_is_plain_ascii_in_a_pipe() {
    twelve show
    LC_ALL=C.UTF-8 expect_status 0 "$BCSIM" run --sim model a.scn
    expect_output 'line 6, at' '^ +\|  _\|$' '^ +\| \|_$' 'board digits8, duty 10\.[0-9]%'
    LC_ALL=C expect_no_output '[^ -~]'
}

test_show_has_colour_on_a_terminal_unless_refused() {
    twelve show
    export TERM=xterm LC_ALL=C.UTF-8 NO_COLOR=
    # shellcheck disable=SC2016 # script's shell expands it
    local on_terminal=(script -qec '"$BCSIM" run --sim model a.scn' /dev/null)
    expect_status 0 "${on_terminal[@]}"
    expect_output '38;5;196m.*┏━┛'
    NO_COLOR=1 expect_status 0 "${on_terminal[@]}"
    expect_output '┃ ┏━┛'
    expect_no_output $'\033\\[[0-9;]*m'
    LC_ALL=C expect_status 0 "${on_terminal[@]}"
    expect_no_output '━'
}

test_a_wrong_picture_is_drawn_beside_the_expected_one() {
    twelve 'expect leds 0 06 4F'
    expect_status 1 "$BCSIM" run --sim model a.scn
    expect_output 'expected +actual' '^ +\|  _\| +\| \|_$' '07 +00  \^\^\^ 02'
}

test_show_saves_svg_with_the_brightness() {
    twelve 'show "full bright.svg"' 'DIM_CTL F' 'wait 25ms' 'show dim.svg'
    expect_status 0 "$BCSIM" run --sim model a.scn
    # A 1 has two segments, and a 2 five.
    expect_equal "$(xmllint --xpath 'string(//*[@class="lit"]/@d)' dim.svg | tr -cd M)" MMMMMMM
    [[ $(lit_opacity dim.svg) < $(lit_opacity 'full bright.svg') ]] || fail "it isn't dimmer"
}

test_show_refuses_other_files_and_reports_unwritable_ones() {
    twelve 'show a.png'
    expect_status 2 "$BCSIM" run --sim model a.scn
    expect_output "a.scn:6: .*ends in .svg"
    twelve 'show missing/a.svg'
    expect_status 2 "$BCSIM" run --sim model a.scn
    expect_output 'a.scn:6: cannot write missing/a.svg'
}

run_tests "$@"
