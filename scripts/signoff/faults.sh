#!/usr/bin/env bash
# Usage: faults.sh [CHIP...]
#
# Tries the datasheet level on the example designs of each chip (default: all). Every legal variant
# must pass the whole suite, and every fault must break its rule. Works in build/signoff/faults/, JOBS
# runs at a time, and writes build/signoff/faults-CHIP.tsv.
# Exit status: 0 all figures met, 1 one is short, 2 bad usage or a tool failed. See docs/rules.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=docs/examples/tests/examples.sh
source docs/examples/tests/examples.sh

readonly WORK=build/signoff/faults BCSIM=build/bcsim JOBS=${JOBS:-$(nproc)}

refuse() {
    echo "faults: $*" >&2
    exit 2
}

# at_least FIGURE VALUE TARGET: prints one row. A target of 0 would prove nothing, and counts as 1.
at_least() {
    local target=$(($3 > 0 ? $3 : 1)) verdict=ok
    (($2 >= target)) || verdict=short
    printf '%s\t%s\t>= %s\t%s\n' "$1" "$2" "$target" "$verdict"
}

# try CHIP KIND NAME [RULE SCENARIO]: prints `KIND NAME ok|wrong|error RULE`.
try() {
    local chip=$1 kind=$2 name=$3 rule=${4:-} status=0 verdict=wrong
    local design=$WORK/$chip/changeable.v log=$WORK/$chip/$name.log
    local options=(-j 1 --out "$WORK/$chip/$name")
    if [[ $kind == legal ]]; then
        run_changed "$chip" "$design" "$name" --fail-fast "${options[@]}" >"$log" 2>&1 || status=$?
        ((status != 0)) || verdict=ok
    else
        options+=(--sim "$(simulator_for_rule "$rule")" "vectors/$chip/$5.scn")
        run_changed "$chip" "$design" "$name" "${options[@]}" >"$log" 2>&1 || status=$?
        if ((status == 1)) && grep -q "^ *rule $rule at " "$log"; then verdict=ok; fi
    fi
    ((status <= 1)) || verdict=error
    if [[ $verdict == ok ]]; then
        rm -rf "${WORK:?}/$chip/$name"
    else
        echo "faults: $chip, $kind $name: $verdict verdict; see $log" >&2
    fi
    echo "$kind $name $verdict $rule"
}

try_all() {
    local change running=0
    while read -ra change; do
        ((running++ < JOBS)) || wait -n || true
        try "$1" "${change[@]}" </dev/null &
    done < <(changes "$1")
    wait
}

count() {
    grep -Ec "$@" || true
}

chip_figures() {
    local chip=$1 status=0 rules
    local folder=$WORK/$chip
    local results=$folder/results log=$folder/unchanged.log
    rm -rf "$folder"
    mkdir -p "$folder"
    write_changeable "$chip" "$folder/changeable.v" || refuse "cannot apply $(change_table "$chip")"
    run_design "$chip" -v -j "$JOBS" --out "$folder/unchanged" >"$log" 2>&1 || status=$?
    ((status <= 1)) || refuse "bcsim failed; see $log"
    rules=$(listed_rules <"$log" | count .)

    try_all "$chip" >>"$results"
    ! grep -q '^[^ ]* [^ ]* error ' "$results" || refuse "bcsim failed; see the logs in $folder"
    at_least "example passes" $((status == 0)) 1
    at_least "rules that it exercises" "$(listed_rules <"$log" | count ' pass$')" "$rules"
    at_least "legal variants passed" "$(count '^legal [^ ]* ok' "$results")" "$(changes "$chip" | count ^legal)"
    at_least "faults caught" "$(count '^fault [^ ]* ok' "$results")" "$(changes "$chip" | count ^fault)"
    at_least "rules that caught one" "$(sed -n 's/^fault [^ ]* ok //p' "$results" | sort -u | count .)" "$rules"
}

chips=("$@")
((${#chips[@]})) || chips=(bc7591 bc7595 bct72328s)
for chip in "${chips[@]}"; do
    [[ -f $EXAMPLES/my_$chip.v && -d vectors/$chip ]] || refuse "no chip '$chip'"
done
[[ $JOBS =~ ^[1-9][0-9]*$ ]] || refuse "JOBS is '$JOBS', which is no count"
[[ -x $BCSIM ]] || refuse "$BCSIM is missing; run make"
mkdir -p "$WORK"

status=0
for chip in "${chips[@]}"; do
    table=build/signoff/faults-$chip.tsv
    # A run that breaks off must not leave the last run's verdict standing.
    rm -f "$table"
    echo "$chip"
    chip_figures "$chip" >"$WORK/$chip.tsv"
    mv "$WORK/$chip.tsv" "$table"
    awk -F '\t' '{ printf "  %-32s %7s  %-8s %s\n", $1, $2, $3, $4 }' "$table"
    if grep -q 'short$' "$table"; then status=1; fi
done
exit "$status"
