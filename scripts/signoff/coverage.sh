#!/usr/bin/env bash
# Usage: coverage.sh CHIP
# What the written scenarios reach of the RTL, the model, the commands and the rules. See docs/signoff.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=scripts/signoff/coverage_steps.sh
source scripts/signoff/coverage_steps.sh

readonly WAIVERS=rtl/coverage-waivers.tsv INSTRUMENTED=${BUILD:-build}/gcov

run_suite() {
    judged "$work/$1.log" run -j "$JOBS" --out "$work" "${@:2}"
    ((failed == 0)) || refuse "a scenario fails; see $work/$1.log"
}

# The divider in the timebase exists only above the reference clock, and an X only under Icarus.
measure_rtl() {
    run_suite rtl --chip "$chip" --quick --coverage "$work/counts"
    run_suite divided "vectors/$chip/hello.scn" --clock 12MHz --coverage "$work/counts/divided"
    run_suite four-states "vectors/$chip/hello.scn" --sim icarus --coverage "$work/counts/icarus"
    awk -f scripts/signoff/coverage_points.awk "$work"/counts/*.dat "$work"/counts/divided/*.dat |
        sort -V >"$work/rtl.tsv"
}

# The chips share files, so all suites run, once for a whole sign-off. The unit tests add the calls that
# only a library's user makes.
count_model_lines() {
    local program tests=(model/tests/*_test.c)
    tests=("${tests[@]/#/$INSTRUMENTED/unit/}")
    logged "$work/build.log" make -j "$JOBS" BUILD="$INSTRUMENTED" CC=gcc CFLAGS='-O0 --coverage' program \
        "${tests[@]%.c}"
    find "$INSTRUMENTED" -name '*.gcda' -delete
    BCSIM=$INSTRUMENTED/bcsim run_suite model --sim model --quick
    for program in "${tests[@]%.c}"; do logged "$work/unit.log" "$program"; done
}

measure_model() {
    local sources
    once count_model_lines
    mapfile -t sources < <(gcc -MM "model/$chip.c" | grep -o 'model/[a-z0-9_]*\.h' | sed 's/h$/c/' |
        grep -Fxf <(printf '%s\n' model/*.c))
    gcov --stdout --object-directory "$INSTRUMENTED/obj/model" "${sources[@]}" | gcov_points >"$work/model.tsv"
}

begin_part "$@"
measure_rtl
measure_model
cat "$work"/counts{,/icarus}/test-points.tsv | map_test_points >"$work/test-points.tsv"
without_waived "$WAIVERS" "$work/rtl.tsv" >"$work/rtl-due.tsv"

covered "RTL lines" line "$work/rtl-due.tsv"
covered "RTL branches" branch "$work/rtl-due.tsv"
figure "RTL points waived" $(($(wc -l <"$work/rtl.tsv") - $(wc -l <"$work/rtl-due.tsv")))
toggled "RTL bits toggled (%)" "$work/rtl.tsv"
covered "model lines" line "$work/model.tsv"
covered "commands" command "$work/test-points.tsv"
covered "rules" rule "$work/test-points.tsv"
