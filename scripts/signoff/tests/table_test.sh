#!/usr/bin/env bash
# The sign-off's table and exit status, with stand-in parts.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../testing.sh"

# part NAME COMMANDS
part() {
    mkdir -p scripts/signoff rtl
    touch rtl/one.v rtl/two.v
    cp "$ROOT"/scripts/signoff/{signoff.sh,figures.sh,table.awk} scripts/signoff/
    cp "$ROOT/scripts/side_by_side.sh" scripts/
    printf '%s\n' '#!/usr/bin/env bash' 'set -eu' 'source scripts/signoff/figures.sh' 'begin_part "$@"' "$2" \
        >"scripts/signoff/$1.sh"
    chmod +x "scripts/signoff/$1.sh"
}

# signs_off STATUS COMMANDS
signs_off() {
    part toy "$2"
    expect_status "$1" scripts/signoff/signoff.sh toy 'one two'
}

test_figures_that_meet_their_targets_pass() {
    signs_off 0 'figure Fmax 100.5 ">=" 60; figure LUTs 9 "<=" 10; figure RAMs 3; all_of proofs 2 2'
    expect_output '^  Fmax +100.5 +100.5  >= 60$' '^  proofs +2/2 +2/2  all$' 'every figure meets'
}

# shellcheck disable=SC2016  # the parts expand these
test_one_short_figure_fails() {
    signs_off 1 'if [[ $chip == one ]]; then figure Fmax 61 ">=" 60; else figure Fmax 9.5 ">=" 50; fi'
    expect_output '^  Fmax +61 +SHORT 9.5  >= 60, 50$' '^1 short$'
    signs_off 1 'figure killed "$(percent 9499 10000)" ">=" 95'
    signs_off 1 'all_of proofs 1 2'
}

test_nothing_measured_is_no_pass() {
    signs_off 1 'figure LUTs "" "<=" 10'
    signs_off 1 'all_of proofs 0 0'
    signs_off 2 ':'
    # Of two chips, either may break off first and stop the other.
    expect_status 2 scripts/signoff/signoff.sh toy one
    expect_output 'toy gave no figure for one'
}

# shellcheck disable=SC2016  # the part expands it
test_a_part_that_breaks_off_leaves_no_table() {
    signs_off 0 'all_of proofs 1 1'
    test -s build/signoff/table.txt
    signs_off 2 'all_of proofs 1 1; step() { (($1 != 2)); }; seq 5 | in_parallel step'
    expect_output 'a step broke off'
    test ! -e build/signoff/table.txt
}

# shellcheck disable=SC2016  # the part expands it
test_a_part_that_breaks_off_stops_the_other_chips() {
    signs_off 2 '[[ $chip == one ]] || refuse "no tool"; sleep 60; touch ran-on'
    expect_output 'toy broke off for two'
    test ! -e ran-on
}

test_a_step_for_all_chips_is_done_once_in_each_run() {
    signs_off 0 'count() { echo >>counted; }; once count; all_of proofs 1 1'
    expect_status 0 scripts/signoff/signoff.sh toy 'one two'
    expect_equal "$(wc -l <counted)" 2
}

# Each part holds the pipe open, so reading it ends only when both are gone.
test_the_chips_run_side_by_side_and_a_signal_stops_them() {
    part toy 'exec 3>pipe; echo started >&3; sleep 600'
    mkfifo pipe
    scripts/signoff/signoff.sh toy 'one two' &
    exec 4<pipe
    for _ in one two; do read -rt 60 -u 4 || fail 'they did not both start'; done
    kill $!
    expect_status 0 timeout 60 cat <&4
}

test_an_unknown_chip_is_an_error() {
    part toy 'all_of proofs 1 1'
    expect_status 2 scripts/signoff/signoff.sh toy three
    expect_output "no chip 'three'"
}

test_too_few_random_cycles_are_short() {
    BUILD=$PWD BATCH=2 CYCLES=1 expect_status 1 "$ROOT/scripts/signoff/signoff.sh" random bct72328s
    expect_output '^  scenarios +2$' '^  cycles +SHORT [0-9]+  >= 100000000$' '^  failures +0 '
}

run_tests "$@"
