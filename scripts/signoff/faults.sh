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

readonly CHANGES=${CHANGES:-.} LEGAL_SHARDS=${LEGAL_SHARDS:-8} SEED=${SEED:-1}

# run_changed NAME BCSIM_ARGUMENT...
run_changed() {
    judged "$work/$1.log" run "${@:2}" "${example[@]}" --plusarg "+change=$1" --fail-fast --verdict-only -v -j 1
}

# fault NAME RULE SCENARIO
fault() {
    local scenario=()
    [[ $3 == default ]] || scenario=("vectors/$chip/$3.scn")
    run_changed "$1" "${scenario[@]}" --sim "$(simulator_for_rule "$2")"
    result fault "$1" "$(listed_rules <"$work/$1.log" | count -x "$2 FAIL")" "$2"
}

# legal NAME: the written scenarios, and a share of the default run that moves with the name and the seed.
legal() {
    local shard=$((($(cksum <<<"$1" | cut -d ' ' -f 1) + SEED) % LEGAL_SHARDS + 1))
    failed=0
    ((LEGAL_SHARDS == 1)) || run_changed "$1" --quick
    ((failed)) || run_changed "$1" --seed "$SEED" --shard "$shard/$LEGAL_SHARDS"
    result legal "$1" $((failed == 0))
}

# result KIND NAME 1|0 [RULE]
result() {
    if (($3)); then echo "$1 $2 ok ${4:-}"; else echo "$1 $2 gets the wrong verdict; see $work/$2.log" >&2; fi
}

try() {
    if [[ $1 == fault ]]; then fault "${@:2}"; else legal "$2"; fi
}

count() {
    grep -Ec "$@" || true
}

begin_part "$@"
load_chip "$chip"
use_example
judged "$work/unchanged.log" run "${example[@]}" --seed "$SEED" -v -j "$JOBS" --out "$work/unchanged"
all_of "example design passed" $((failed == 0)) 1

write_changeable "$work/changeable.v" || refuse "cannot apply $chip_home/example.changes"
use_example "$work/changeable.v"
changes | grep -E "$CHANGES" >"$work/changes" || refuse "no entry of the fault table matches '$CHANGES'"
logged "$work/build.log" "$BCSIM" run "vectors/$chip/hello.scn" "${example[@]}"
in_parallel try <"$work/changes" >>"$work/results"

all_of "legal variants passed" "$(count '^legal [^ ]* ok' "$work/results")" "$(changes | count ^legal)"
figure "each with % of the default run" "$(percent 1 "$LEGAL_SHARDS")"
all_of "faults caught" "$(count '^fault [^ ]* ok' "$work/results")" "$(changes | count ^fault)"
all_of "rules that caught one" "$(sed -n 's/^fault [^ ]* ok //p' "$work/results" | sort -u | count .)" \
    "$(listed_rules <"$work/unchanged.log" | count .)"
