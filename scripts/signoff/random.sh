#!/usr/bin/env bash
# Usage: random.sh CHIP
# Runs random scenarios on the model and the RTL until they add up to the chip's goal in cycles.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=scripts/signoff/chip_settings.sh
source scripts/signoff/chip_settings.sh

readonly BATCH=${BATCH:-50} SEED=${SEED:-1}

begin_part "$@"
load_chip "$chip"
goal=${CYCLES:-$RANDOM_CYCLES} cycles=0 scenarios=0 failures=0
for ((seed = SEED; cycles < goal && failures == 0; seed++)); do
    log=$work/seed-$seed.log
    judged "$log" run --chip "$chip" --random "$BATCH" --seed "$seed" -j "$JOBS" --out "$work"
    batch=$(sed -n 's/.*exact level: \([1-9][0-9]*\) cycles.*/\1/p' "$log")
    ((failed == 0)) || cat "$log" >&2
    [[ -n $batch ]] || ((failed)) || refuse "no cycle was run; see $log"
    ((cycles += batch, scenarios += passed + failed, failures += failed, 1))
done
figure "scenarios" "$scenarios"
figure "cycles" "$cycles" '>=' "$RANDOM_CYCLES"
figure "failures" "$failures" '<=' 0
