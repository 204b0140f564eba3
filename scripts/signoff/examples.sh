# shellcheck shell=bash
# How to run a chip's example design and its changes, for the sign-off and the tests. Call load_chip first.
# shellcheck disable=SC2154  # load_chip sets chip and chip_home

# shellcheck source=scripts/signoff/chip_settings.sh
source "$(dirname "${BASH_SOURCE[0]}")/chip_settings.sh"

example_files() {
    local module
    for module in "${EXAMPLE_MODULES[@]}"; do echo "$SOURCE_TREE/docs/examples/$module.v"; done
}

# use_example [FILE...]: sets `example` to bcsim's options for the design, or for a copy of it in those files.
use_example() {
    local file files=("$@")
    (($#)) || mapfile -t files < <(example_files)
    example=(--chip "$chip" --top "${EXAMPLE_MODULES[0]}" --clock "$EXAMPLE_CLOCK")
    for file in "${files[@]}"; do example+=("--dut=$file"); done
}

# Turns the output of `bcsim run -v` into a line `RULE pass|FAIL|not` for each rule.
listed_rules() {
    awk '$2 == "rules" && $3 == "verdict" { listing = 1 } !NF || /^  coverage group/ { listing = 0 }
        listing && /^  [a-z]/ { print $1, $2 }'
}

# A line `KIND NAME [RULE SCENARIO]` for each entry of the fault table.
changes() {
    awk -v chip="$chip" '/^(fault|legal) / && ($3 == chip || $3 == "any") { print $1, $2, $4, $5 }' \
        "$chip_home/example.changes"
}

# write_changeable FILE: the design with all of its changes, each behind the plusarg +change=NAME.
write_changeable() {
    local files
    mapfile -t files < <(example_files)
    awk -v chip="$chip" -f "$SOURCE_TREE/scripts/signoff/inject.awk" "$chip_home/example.changes" \
        "${files[@]}" >"$1"
}

# Verilator has no X.
simulator_for_rule() {
    if [[ $1 == "$X_RULE" ]]; then echo icarus; else echo verilator; fi
}
