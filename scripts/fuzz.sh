#!/usr/bin/env bash
# Usage: fuzz.sh BUILD SECONDS
# Seeds each fuzzer with our own files and runs it. Its corpus, log and any finding stay in BUILD/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
bcsim=$1/bcsim work=$1/fuzz seconds=$2

mkdir -p "$work"/corpus/{scenario,vector,vcd,csv}
cp tb/sources/trace/tests/csv/* "$work/corpus/csv"
for scenario in vectors/*/*.scn; do
    cp "$scenario" "$work/corpus/scenario/${scenario//\//-}"
done
for folder in vectors/*/; do
    chip=$(basename "$folder")
    printf 'chip %s\npress 3\nsend 42 00\nwait 10us\n' "$chip" >"$work/$chip.scn"
    "$bcsim" gen "$work/$chip.scn" -o "$work/corpus/vector" >/dev/null
    "$bcsim" run "$work/$chip.scn" --sim model --wave "$work/corpus/vcd/$chip.vcd" >/dev/null
done
rm -f "$work"/corpus/vector/*.v

status=0
for fuzzer in "$work"/fuzzer/tb/sources/*/tests/*_fuzz; do
    name=$(basename "$fuzzer" _fuzz)
    if "$fuzzer" -max_total_time="$seconds" -max_len=4096 -timeout=10 \
        -artifact_prefix="$work/$name-" "$work/corpus/$name" >"$work/$name.log" 2>&1; then
        echo "$name: $(tail -n 1 "$work/$name.log"), no finding"
    else
        tail -n 40 "$work/$name.log"
        status=1
    fi
done
exit "$status"
