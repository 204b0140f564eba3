#!/usr/bin/env bash
# Usage: faults.sh CHIP
# Tries the datasheet level on the example design. Every legal variant must pass, and every fault must
# break its rule. See docs/signoff.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=scripts/signoff/examples.sh
source scripts/signoff/examples.sh

readonly CHANGES=${CHANGES:-.}

# try KIND NAME [RULE SCENARIO]: prints `KIND NAME ok|wrong RULE`.
try() {
    local kind=$1 name=$2 rule=${3:-} scenario=${4:-default} verdict=wrong
    local log=$work/$name.log options=(--fail-fast)
    [[ $scenario == default ]] || options=(--sim "$(simulator_for_rule "$rule")" "vectors/$chip/$scenario.scn")
    judged "$log" run "${options[@]}" "${example[@]}" --plusarg "+change=$name" -v -j 1 --out "$work/$name"
    if [[ $kind:$failed == legal:0 || $(listed_rules <"$log" | count -x "$rule FAIL") == 1 ]]; then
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
load_chip "$chip"
use_example
judged "$work/unchanged.log" run "${example[@]}" -v -j "$JOBS" --out "$work/unchanged"
all_of "example design passed" $((failed == 0)) 1

write_changeable "$work/changeable.v" || refuse "cannot apply $chip_home/example.changes"
use_example "$work/changeable.v"
changes | grep -E "$CHANGES" >"$work/changes" || refuse "no entry of the fault table matches '$CHANGES'"
in_parallel try <"$work/changes" >>"$work/results"

all_of "legal variants passed" "$(count '^legal [^ ]* ok' "$work/results")" "$(changes | count ^legal)"
all_of "faults caught" "$(count '^fault [^ ]* ok' "$work/results")" "$(changes | count ^fault)"
all_of "rules that caught one" "$(sed -n 's/^fault [^ ]* ok //p' "$work/results" | sort -u | count .)" \
    "$(listed_rules <"$work/unchanged.log" | count .)"
