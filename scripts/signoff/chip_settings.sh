# shellcheck shell=bash
# What the sign-off and the benchmark know of a chip is in tb/chips/FAMILY/signoff/CHIP.sh. It sets:
#
#   RANDOM_CYCLES     how many cycles of constrained-random scenarios the sign-off asks for
#   LUT_LIMIT         of the RTL on iCE40
#   EXAMPLE_MODULES   the example design, as files of docs/examples/ with the top first
#   EXAMPLE_CLOCK     its clock
#   QUIET_REGISTERS   those of its registers that seldom change and feed wide logic; they only speed up mutants
#   SCAN_REGISTERS    patterns for the RTL's registers that tell where the scan is; a proof keeps them, and cuts the rest
#   X_RULE            the rule against X, which needs a four-state simulator
#   CORE_IDLE         PORT=VALUE for each input of the core but osc and por_n, on a quiet board
#   print_traffic N   a function: the benchmark's scenario, N tenths of a second of commands and keys
#
# Beside it are example.changes, the fault table, and CHIP_idle.v for the benchmark.

SOURCE_TREE=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

known_chips() {
    local file
    for file in "$SOURCE_TREE"/tb/chips/*/signoff/*_idle.v; do basename "$file" _idle.v; done
}

# load_chip CHIP: also sets `chip`, and `chip_home` to the folder of its settings.
load_chip() {
    local files=("$SOURCE_TREE"/tb/chips/*/signoff/"$1".sh)
    [[ -f ${files[0]} ]] || { echo "no settings for '$1' in tb/chips/*/signoff" >&2 && exit 2; }
    # shellcheck disable=SC2034  # for the caller
    chip=$1 chip_home=${files[0]%/*}
    # shellcheck source=/dev/null
    source "${files[0]}"
}
