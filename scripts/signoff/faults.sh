#!/usr/bin/env bash
# Usage: faults.sh CHIP
# Tries the datasheet level on the example design. Every legal variant must pass the whole suite, and
# every fault must break its rule. See docs/rules.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=docs/examples/tests/examples.sh
source docs/examples/tests/examples.sh

# try KIND NAME [RULE SCENARIO]: prints `KIND NAME ok|wrong RULE`.
try() {
    local kind=$1 name=$2 rule=${3:-} status=0 verdict=wrong
    local log=$work/$name.log options=(--fail-fast)
    [[ $kind == legal ]] || options=(--sim "$(simulator_for_rule "$rule")" "vectors/$chip/$4.scn")
    run_changed "$chip" "$work/changeable.v" "$name" -j 1 --out "$work/$name" "${options[@]}" >"$log" 2>&1 ||
        status=$?
    ((status <= 1)) || refuse "bcsim failed; see $log"
    if [[ $kind:$status == legal:0 ]] || { [[ $kind:$status == fault:1 ]] && grep -q "^ *rule $rule at " "$log"; }; then
        verdict=ok
        rm -rf "${work:?}/$name"
    else
        echo "  $kind $name gets the wrong verdict; see $log" >&2
    fi
    echo "$kind $name $verdict $rule"
}

count() {
    grep -Ec "$@" || true
}

begin_part "$@"
write_changeable "$chip" "$work/changeable.v" || refuse "cannot apply $(change_table "$chip")"
status=0
run_design "$chip" -v -j "$JOBS" --out "$work/unchanged" >"$work/unchanged.log" 2>&1 || status=$?
((status <= 1)) || refuse "bcsim failed; see $work/unchanged.log"
changes "$chip" >"$work/changes"
in_parallel try <"$work/changes" >>"$work/results"

all_of "example design passed" $((status == 0)) 1
all_of "legal variants passed" "$(count '^legal [^ ]* ok' "$work/results")" "$(count ^legal "$work/changes")"
all_of "faults caught" "$(count '^fault [^ ]* ok' "$work/results")" "$(count ^fault "$work/changes")"
all_of "rules that caught one" "$(sed -n 's/^fault [^ ]* ok //p' "$work/results" | sort -u | count .)" \
    "$(listed_rules <"$work/unchanged.log" | count .)"
