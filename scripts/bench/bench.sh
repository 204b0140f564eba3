#!/usr/bin/env bash
# Usage: bench.sh BUILD CHIP...
# Prints each speed as a ratio of two times taken in this run. See docs/speed.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
build=$1 bcsim=$1/bcsim work=$1/bench
shift
mkdir -p "$work"
trap 'rm -f "$work"/*.vcd "$work"/*.fst' EXIT
short=0 times=() memory=()

# compare COMMAND... -- COMMAND...: sets `times` and `memory` (kB) to the least of each, run by turns.
compare() {
    local first=() round side status
    while [[ $1 != -- ]]; do
        first+=("$1")
        shift
    done
    shift
    : >"$work/times"
    for round in 1 2 3; do
        for side in 0 1; do
            local start=$EPOCHREALTIME command=("$@")
            ((side)) || command=("${first[@]}")
            /usr/bin/time -f %M -o "$work/memory" "${command[@]}" >"$work/log" 2>&1 || status=$?
            [[ -z ${status:-} ]] || { cat "$work/log" && exit 2; }
            echo "$side $start $EPOCHREALTIME $(<"$work/memory") $round" >>"$work/times"
        done
    done
    read -r 'times[0]' 'times[1]' 'memory[0]' 'memory[1]' < <(awk '
        !($1 in least) || $3 - $2 < least[$1] { least[$1] = $3 - $2; memory[$1] = $4 }
        END { print least[0], least[1], memory[0], memory[1] }' "$work/times")
}

# row NAME EXPRESSION RELATION TARGET DETAIL
row() {
    awk -v chip="$chip" -v name="$1" -v target="$3 $4" -v detail="$5" "BEGIN {
        value = $2; met = value $3 $4
        printf \"%-10s %-42s %8.2f  %-8s %-6s %s\\n\", chip, name, value, target, met ? \"ok\" : \"SHORT\", detail
        exit !met }" || short=1
}

ratio() {
    row "$1" "${times[0]} / ${times[1]} ${4:-}" "$2" "$3" "$(printf '%.3f s / %.3f s' "${times[@]}")"
}

# scenario FILE TENTHS: a full display, and in each tenth of a second ten commands and a key.
scenario() {
    awk -v chip="$chip" -v tenths="$2" 'BEGIN {
        serial = chip == "bct72328s"
        print "chip", chip "\n" (serial ? "wait 1ms\nsend C0 FF*14\nsend 8F" : "wait 330ms\nsend F1 FF")
        for (step = 0; step < 10 * tenths; step++) {
            if (step % 10 == 0) print (step % 20 ? "release" : "press"), int(step / 20) % 20
            if (serial) printf "send %02X %02X\nwait 9.83ms\n", 192 + step % 14, step * 37 % 256
            else printf "send %02X %02X\nwait 7.917ms\n", step % 6, step * 37 % 256
        } }' >"$1"
}

# cycles_of ARGUMENT...: also gets the design built.
cycles_of() {
    "$bcsim" run "$@" 2>/dev/null | sed -n 's/.*level: \([0-9]*\) cycles.*/\1/p'
}

bench_simulators() {
    local cycles bare=$work/$chip/Vbare
    verilator --cc --exe --build -j "${JOBS:-1}" -O3 -MAKEFLAGS 'OPT_FAST=-O2 OPT_GLOBAL=-O2' -Wno-fatal \
        -Wno-lint --Mdir "$work/$chip" "-D${chip^^}" -y rtl scripts/bench/bare.v \
        "$PWD/scripts/bench/bare.cpp" >"$work/log"
    scenario "$work/usual.scn" 200
    cycles=$(cycles_of "$work/usual.scn")
    compare "$bcsim" run "$work/usual.scn" -- "$bare" "$cycles"
    ratio 'lockstep / bare Verilator' '<=' 1.25
    local hz
    hz=$(sed -n 's/.*integer CLK_HZ *= *\([0-9]*\).*/\1/p' "rtl/$chip.v")
    compare "$bare" "$cycles" -- "$build/model_alone" "$chip" "$hz" "$cycles"
    ratio 'bare Verilator / model' '>=' 10
    compare "$bare" "$cycles" -- "$build/model_alone" "$chip" 50MHz $((cycles * 50000000 / hz))
    ratio 'the same, model at 50 MHz for as long' '>=' 1

    iverilog -g2005 "-D${chip^^}" -y rtl -o "$work/bare.vvp" scripts/bench/bare.v
    scenario "$work/short.scn" 2
    cycles=$(cycles_of "$work/short.scn" --sim icarus)
    compare "$bcsim" run "$work/short.scn" --sim icarus -- vvp "$work/bare.vvp" "+cycles=$cycles"
    ratio '--sim icarus / bare Icarus' '<=' 1.5
}

growth() {
    row "$1: memory (MB)" "${memory[0]} / 1024" '<' 50 "$((memory[1] / 1024)) MB at the usual size"
}

# record pins|everything FILE TENTHS: everything is as a simulator dumps it, with osc and inner signals.
record() {
    local command=(run --sim model)
    [[ $1 == pins ]] || command=(wave)
    scenario "$work/recorded.scn" "$3"
    DISPLAY='' WAYLAND_DISPLAY='' "$bcsim" "${command[@]}" "$work/recorded.scn" --wave "$2" >"$work/log" 2>&1
}

# against_vcd2fst pins|everything: leaves a trace of about 200 MB in large.vcd.
against_vcd2fst() {
    local shorter longer
    record "$1" "$work/large.vcd" 2
    shorter=$(stat -c %s "$work/large.vcd")
    record "$1" "$work/large.vcd" 4
    longer=$(stat -c %s "$work/large.vcd")
    record "$1" "$work/large.vcd" $((3 + 2 * (200000000 - shorter) / (longer - shorter)))
    compare "$bcsim" check --chip "$chip" "$work/large.vcd" -- vcd2fst "$work/large.vcd" "$work/large.fst"
    ratio "check / vcd2fst, $(($(stat -c %s "$work/large.vcd") / 1000000)) MB of $1" '<' 1
}

bench_sizes() {
    scenario "$work/usual.scn" 17
    scenario "$work/long.scn" 200
    local usual long
    usual=$(cycles_of "$work/usual.scn") long=$(cycles_of "$work/long.scn")
    compare "$bcsim" run "$work/long.scn" -- "$bcsim" run "$work/usual.scn"
    ratio 'ten times the scenario: time' '<=' 11 "* 10 * $usual / $long"
    growth 'ten times the scenario'

    against_vcd2fst everything
    against_vcd2fst pins
    head -c $(($(stat -c %s "$work/large.vcd") / 10)) "$work/large.vcd" | sed '$d' >"$work/small.vcd"
    compare "$bcsim" check --chip "$chip" "$work/large.vcd" -- "$bcsim" check --chip "$chip" "$work/small.vcd"
    ratio 'ten times the trace: time' '<=' 11
    growth 'ten times the trace'
}

for chip in "$@"; do
    bench_simulators
    bench_sizes
done
exit "$short"
