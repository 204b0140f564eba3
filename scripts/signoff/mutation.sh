#!/usr/bin/env bash
# Usage: mutation.sh CHIP
# Would the default run notice a small fault in the RTL? See docs/signoff.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=scripts/signoff/chip_settings.sh
source scripts/signoff/chip_settings.sh
# shellcheck source=scripts/signoff/mutants.sh
source scripts/signoff/mutants.sh
# shellcheck source=scripts/signoff/mutation_proof.sh
source scripts/signoff/mutation_proof.sh

readonly LEVEL=exact

use_netlist() {
    design=(--chip "$chip" --top "$chip" --level "$LEVEL" "--dut=rtl/$chip.v" "--dut=$1")
}

begin_part "$@"
load_chip "$chip"
QUIET_REGISTERS=()
list_mutants rtl "${chip}_core"
kill_by_default_run induction
prove_survivors recoding
prove_survivors reachability

sample_figures
rest=$(($(wc -l <"$work/mutants") - $(fated equivalent) - $(fated unbuildable)))
figure "killed, of the rest (%)" "$(percent "$(fated killed)" "$rest")" '>=' 99
