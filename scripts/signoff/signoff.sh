#!/usr/bin/env bash
# Usage: signoff.sh 'PART...' 'CHIP...'
# Runs each part for each chip, and prints one table, which it also keeps in build/signoff/table.txt.
# Exit status: 0 all figures met, 1 one is short, 2 bad usage or a tool failed.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh

read -ra parts <<<"${1:-}"
read -ra chips <<<"${2:-}"
((${#parts[@]} && ${#chips[@]})) || refuse "usage: $0 'PART...' 'CHIP...'"
out=${BUILD:-build}/signoff
mkdir -p "$out"
# A run that breaks off must not leave the last one's verdict standing.
rm -f "$out/table.txt"
: >"$out/rows"
export DONE_STEPS=$out/done
rm -rf "$DONE_STEPS"
mkdir "$DONE_STEPS"

for part in "${parts[@]}"; do
    for chip in "${chips[@]}"; do
        echo "$part, $chip (at $((SECONDS / 60)) min $((SECONDS % 60)) s)" >&2
        rows=$("scripts/signoff/$part.sh" "$chip") || refuse "$part broke off for $chip"
        [[ -n $rows ]] || refuse "$part gave no figure for $chip"
        awk -v prefix="$part\t$chip" '{ print prefix "\t" $0 }' <<<"$rows" >>"$out/rows"
    done
done

status=0
awk -F '\t' -v chips="${chips[*]}" -f scripts/signoff/table.awk "$out/rows" >"$out/table.partial" || status=1
mv "$out/table.partial" "$out/table.txt"
cat "$out/table.txt"
echo "took $((SECONDS / 60)) min $((SECONDS % 60)) s with JOBS=$JOBS"
exit "$status"
