# shellcheck shell=bash
# How to run the example designs and their changes. Sourced by the tests and by the sign-off.

EXAMPLES=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

design_files() {
    local module modules=(controller receiver sender display keys)
    [[ $1 != bct72328s ]] || modules=(serial)
    for module in "$1" "${modules[@]}"; do
        echo "$EXAMPLES/my_$module.v"
    done
}

# run_design CHIP BCSIM_ARGUMENT...
run_design() {
    local file files=()
    while read -r file; do files+=(--dut "$file"); done < <(design_files "$1")
    "$BCSIM" run --chip "$1" "${files[@]}" --top "my_$1" --clock 1MHz "${@:2}"
}

# Turns the output of `bcsim run -v` into a line `RULE pass|FAIL|not` for each rule.
listed_rules() {
    awk '$2 == "rules" && $3 == "verdict" { listing = 1 } !NF { listing = 0 } listing && /^  [a-z]/ { print $1, $2 }'
}

change_table() {
    echo "$EXAMPLES/tests/${1/759?/759x}.changes"
}

# changes CHIP: a line `KIND NAME [RULE SCENARIO]` for each.
changes() {
    awk -v chip="$1" '/^(fault|legal) / && ($3 == chip || $3 == "any") { print $1, $2, $4, $5 }' \
        "$(change_table "$1")"
}

# write_changeable CHIP FILE: the design with all of its changes, each behind a plusarg.
write_changeable() {
    local files
    mapfile -t files < <(design_files "$1")
    awk -v chip="$1" -f "$EXAMPLES/tests/inject.awk" "$(change_table "$1")" "${files[@]}" >"$2"
}

# run_changed CHIP FILE NAME BCSIM_ARGUMENT...
run_changed() {
    "$BCSIM" run --chip "$1" --dut "$2" --top "my_$1" --clock 1MHz --plusarg "+change=$3" "${@:4}"
}

# Verilator has no X.
simulator_for_rule() {
    if [[ $1 == known-outputs || $1 == no-x ]]; then echo icarus; else echo verilator; fi
}
