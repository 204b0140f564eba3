#!/usr/bin/env bash
# Usage: escapes.sh CHIP
# Does the default run, at the datasheet level, kill the mutants of the example design that longer runs kill?
# See docs/signoff.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=scripts/signoff/examples.sh
source scripts/signoff/examples.sh
# shellcheck source=scripts/signoff/mutants.sh
source scripts/signoff/mutants.sh
# shellcheck source=scripts/signoff/mutation_proof.sh
source scripts/signoff/mutation_proof.sh

readonly LEVEL=datasheet THOROUGH_SHARDS=${THOROUGH_SHARDS:-8} RANDOM_SCENARIOS=${RANDOM_SCENARIOS:-50}

use_netlist() {
    use_example "$1"
    design=("${example[@]}")
}

begin_part "$@"
load_chip "$chip"
list_mutants docs/examples "${EXAMPLE_MODULES[0]}"
# Induction on the wide registers of an example costs more than the runs that it would save.
kill_by_default_run comparison
play_round random escaped "$GROUP" '--only=*' --random "$RANDOM_SCENARIOS"
# On a netlist, the quarter of an hour of quiet outlasts all the rest of a shard.
((THOROUGH_SHARDS == 1)) || left_out+='|long-quiet'
play_round thorough escaped "$GROUP" "--shard=$((SEED % THOROUGH_SHARDS + 1))/$THOROUGH_SHARDS" --thorough

sample_figures
figure "killed only by a long run" "$(fated escaped)"
figure "long run: random scenarios" "$RANDOM_SCENARIOS"
figure "long run: % of --thorough" "$(percent 1 "$THOROUGH_SHARDS")"
figure "default run's share (%)" "$(percent "$(fated killed)" $(($(fated killed) + $(fated escaped))))" '>=' 99
