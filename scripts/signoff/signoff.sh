#!/usr/bin/env bash
# Usage: signoff.sh 'PART...' 'CHIP...'
# Runs each part for each chip, and prints one table, which it also keeps in build/signoff/table.txt.
# Exit status: 0 all figures met, 1 one is short, 2 bad usage or a tool failed.
# shellcheck disable=SC2317  # side_by_side calls the functions by name
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=scripts/side_by_side.sh
source scripts/side_by_side.sh

read -ra parts <<<"${1:-}"
read -ra chips <<<"${2:-}"
((${#parts[@]} && ${#chips[@]})) || refuse "usage: $0 'PART...' 'CHIP...'"
out=${BUILD:-build}/signoff
mkdir -p "$out"
# A run that breaks off must not leave the last one's verdict standing.
rm -f "$out/table.txt"
export DONE_STEPS=$out/done
rm -rf "$DONE_STEPS"
mkdir "$DONE_STEPS"

# run_parts CHIP
run_parts() {
    local part rows
    for part in "${parts[@]}"; do
        echo "$part (at $((SECONDS / 60)) min $((SECONDS % 60)) s)"
        rows=$("scripts/signoff/$part.sh" "$1") || refuse "$part broke off for $1"
        [[ -n $rows ]] || refuse "$part gave no figure for $1"
        awk -v prefix="$part\t$1" '{ print prefix "\t" $0 }' <<<"$rows" >"$DONE_STEPS/$part-$1.rows"
    done
}

run_chip() {
    local line
    run_parts "$1" 2>&1 | while IFS= read -r line; do echo "$1: $line"; done >&2
}

# So a step of one chip that can use only one core leaves none idle.
side_by_side run_chip "${chips[@]}"
for part in "${parts[@]}"; do
    for chip in "${chips[@]}"; do
        cat "$DONE_STEPS/$part-$chip.rows" 2>/dev/null || refuse "no table, since a part broke off"
    done
done >"$out/rows"

status=0
awk -F '\t' -v chips="${chips[*]}" -f scripts/signoff/table.awk "$out/rows" >"$out/table.partial" || status=1
mv "$out/table.partial" "$out/table.txt"
cat "$out/table.txt"
echo "took $((SECONDS / 60)) min $((SECONDS % 60)) s with JOBS=$JOBS"
exit "$status"
