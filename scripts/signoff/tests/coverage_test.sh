#!/usr/bin/env bash
# What a run doesn't reach is counted as not covered.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../testing.sh"
# shellcheck source=scripts/signoff/figures.sh
source "$ROOT/scripts/signoff/figures.sh"
# shellcheck source=scripts/signoff/coverage_steps.sh
source "$ROOT/scripts/signoff/coverage_steps.sh"

test_one_pulse_width_leaves_the_others_uncovered() {
    local source=$ROOT/rtl/bct72328s_scan.v
    line_of() { grep -n -F "$1" "$source" | cut -d : -f 1; }
    printf 'chip bct72328s\nsend 89\nwait 10ms\n' >second.scn
    expect_status 0 "$BCSIM" run second.scn --coverage counts
    awk -f "$ROOT/scripts/signoff/coverage_points.awk" counts/*.dat >rtl.tsv
    expect_status 0 covered lines line rtl.tsv
    expect_output "not covered: line .*scan.v:$(line_of "3'd2: after_pulse") " $'\tshort$'
    expect_no_output "scan.v:$(line_of "3'd1: after_pulse") "
    expect_status 0 toggled bits rtl.tsv
    expect_output $'^bits\t[1-8][0-9]\\.'

    map_test_points <counts/test-points.tsv >points.tsv
    expect_status 0 covered commands command points.tsv
    expect_output 'not covered: command ADDRESS' $'^commands\t1/4\t'
    grep -qx $'command\tDISPLAY_CONTROL\tsecond\t1' points.tsv
}

test_a_c_line_that_never_ran_is_uncovered() {
    printf 'int main(int count, char **words) {\nif (count > 1)\nreturn !words;\nreturn 0;\n}\n' >toy.c
    gcc --coverage -c toy.c
    gcc --coverage toy.o
    ./a.out
    gcov --stdout toy.c | gcov_points >points.tsv
    expect_status 0 covered lines line points.tsv
    expect_output 'not covered: line toy.c:3 ' $'^lines\t3/4\tall\tshort$'
}

test_a_waiver_needs_its_text_and_a_reason() {
    printf '%s\n' first second third >toy.v
    printf 'line\ttoy.v:%d\tblock\t0\n' 1 2 3 >points.tsv
    printf 'toy.v\tfirst\tA reason\ntoy.v\tsecond\t\ntoy.v\tgone\tA reason\n' >waivers.tsv
    expect_equal "$(without_waived waivers.tsv points.tsv | cut -f 2 | xargs)" 'toy.v:2 toy.v:3'
}

run_tests "$@"
