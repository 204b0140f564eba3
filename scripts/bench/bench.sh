#!/usr/bin/env bash
# Usage: [ROWS='ROW...'] bench.sh BUILD CHIP...
# Prints each speed as a ratio of two times taken in this run. See docs/speed.md.
# Exit status: 0 all targets met, 1 one is missed, 2 bad usage or a tool failed.
# shellcheck disable=SC2317  # the rows are called by name
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
cd "$(dirname "$0")/../.."
(($# >= 2)) || { echo "usage: $0 BUILD CHIP..." >&2 && exit 2; }
build=$1 bcsim=$1/bcsim
mkdir -p "$1/bench"
home=$(realpath "$1/bench")
work=$home state=$home/state
shift
# shellcheck source=scripts/signoff/chip_settings.sh
source scripts/signoff/chip_settings.sh
# shellcheck source=scripts/bench/timing.sh
source scripts/bench/timing.sh
# shellcheck source=scripts/side_by_side.sh
source scripts/side_by_side.sh

readonly ALL_ROWS='icarus generated lockstep instructions trace model scenario csv sr dut' # the long ones first
readonly BOARD_HZ=12000000 SAMPLE_CYCLES=2000000 TRACE_MB=${TRACE_MB:-40}
readonly RUNTIME=("$home/verilated.o" "$home/verilated_threads.o")

# scenario NAME TENTHS
scenario() {
    { echo "chip $chip" && print_traffic "$2"; } >"$work/$1.scn"
}

# cycles_in LOG
cycles_in() {
    grep -Po 'level: \K[0-9]+(?= cycles)' "$1" || { echo "bench: $1 gives no count of cycles" >&2 && exit 2; }
}

# warm_up BCSIM_ARGUMENT...: gets the design built, and prints the cycles of the run.
warm_up() {
    quietly "$bcsim" run -v "$@"
    cycles_in "$work/log"
}

# Verilator's library, which all loops share.
build_runtime() {
    local object include
    include=$(verilator --getenv VERILATOR_ROOT)/include
    for object in "${RUNTIME[@]}"; do
        [[ $object -nt $include/verilated.cpp ]] ||
            quietly "${CXX:-g++}" -O2 -c -o "$object" "$include/$(basename "$object" .o).cpp"
    done
}

# build_loop FOLDER BEFORE_RESET AFTER_RESET VERILATOR_ARGUMENT...
build_loop() {
    quietly verilator --cc --exe --build -j "${JOBS:-1}" -O3 -MAKEFLAGS 'OPT_FAST=-O2 VM_GLOBAL_FAST=' \
        -CFLAGS "-DBEFORE_RESET=$2 -DAFTER_RESET=$3" -Wno-fatal -Wno-lint --prefix Vbare --Mdir "$1" -y rtl \
        "${@:4}" "$PWD/scripts/bench/bare.cpp" "${RUNTIME[@]}"
}

# race_loops STEM HZ: builds both, and prints the name of the faster.
race_loops() {
    build_loop "$1-pads" top.high=1 '' "-GCLK_HZ=$2" "-DIDLE_CHIP=${chip}_idle" -y "$chip_home" scripts/bench/bare.v
    build_loop "$1-core" "$(printf 'top.%s,' "${CORE_IDLE[@]}")top.por_n=0" top.por_n=1 "-GCLK_HZ=$2" "rtl/${chip}_core.v"
    ROUNDS=1 compare "$1-pads/Vbare" "$SAMPLE_CYCLES" -- "$1-core/Vbare" "$SAMPLE_CYCLES"
    measured cpu | awk '{ print ($1 < $2 ? "pads" : "core") }'
}

# choose_loop HZ: sets `loop` to the faster of the two bare loops, and `loop_name`.
choose_loop() {
    local stem=$home/$chip-$1 choice=$state/$chip-$1.faster
    {
        flock 9
        [[ -s $choice ]] || race_loops "$stem" "$1" >"$choice"
    } 9>"$choice.lock"
    loop_name="bare $(<"$choice")" loop=$stem-$(<"$choice")/Vbare
}

bench_lockstep() {
    local cycles
    choose_loop "$reference_hz"
    scenario usual 200
    cycles=$(warm_up "$work/usual.scn")
    compare "$bcsim" run "$work/usual.scn" -- "$loop" "$cycles"
    ratio cpu "lockstep / $loop_name" '<=' 1.0
}

# Unlike a time, a count is the same in every run.
bench_instructions() {
    local cycles ours theirs bare
    choose_loop "$reference_hz"
    scenario usual 10
    cycles=$(warm_up "$work/usual.scn")
    ours=$(instructions "$bcsim" run "$work/usual.scn")
    theirs=$(for bare in "${loop%-*}"-{pads,core}/Vbare; do instructions "$bare" "$cycles"; done | sort -n | sed -n 1p)
    row 'lockstep / the leaner loop, in instructions' "$ours / $theirs" '<=' 1.0 "$((ours / cycles)) / $((theirs / cycles)) a cycle"
}

# The loop's time goes with its cycles, so a sample of them is enough.
bench_dut() {
    local design=(--chip "$chip" --clock "${BOARD_HZ}Hz" --top "$chip") file
    for file in rtl/*.v; do design+=("--dut=$file"); done
    choose_loop "$BOARD_HZ"
    warm_up "vectors/$chip/hello.scn" "${design[@]}" >/dev/null
    ROUNDS=1 compare "$bcsim" run --quick -v -j 2 --shard "${SHARD:-1/1}" "${design[@]}" -- "$loop" "$SAMPLE_CYCLES"
    ratio wall "--dut --quick, two cores / $loop_name, one" '<=' 0.45 "$(cycles_in "$work/ours.log") / $SAMPLE_CYCLES"
}

bench_icarus() {
    local cycles
    quietly iverilog -g2005 "-DIDLE_CHIP=${chip}_idle" "-Pbare.CLK_HZ=$reference_hz" -y rtl -y "$chip_home" \
        -o "$work/bare.vvp" scripts/bench/bare.v
    scenario short 2
    cycles=$(warm_up "$work/short.scn" --sim model)
    echo "chip $chip"$'\nwait 1us' >"$work/empty.scn"
    quietly "$bcsim" run "$work/empty.scn" --sim icarus
    ROUNDS=1 compare "$bcsim" run "$work/short.scn" --sim icarus -- vvp "$work/bare.vvp" "+cycles=$cycles"
    ratio cpu '--sim icarus / bare Icarus' '<=' 1.25
}

# The model runs a hundred times as long, to be measurable.
bench_model() {
    local cycles=$SAMPLE_CYCLES
    choose_loop "$reference_hz"
    compare "$loop" "$cycles" -- "$build/model_alone" "$chip" "$reference_hz" $((100 * cycles))
    ratio cpu "$loop_name / model" '>=' 10 0.01
    compare "$loop" "$cycles" -- "$build/model_alone" "$chip" 50MHz $((100 * cycles * 50000000 / reference_hz))
    ratio cpu 'the same, model at 50 MHz for as long' '>=' 1 0.01
}

# Scales the last comparison to exactly ten times the cycles.
cycles_factor() {
    echo "$(cycles_in "$work/ours.log") / ($(cycles_in "$work/theirs.log" | paste -s -d +)) / 10"
}

bench_scenario() {
    scenario usual 10
    scenario long 100
    warm_up "$work/usual.scn" >/dev/null
    compare "$bcsim" run -v "$work/long.scn" -- "$bcsim" run -v "$work/usual.scn"
    growth scenario "$(cycles_factor)"
}

# With the model alone, the time and memory are all the bench's. Scenarios differ too much in their work for
# a sample to stand for the rest, so the same ones run at once and in ten runs.
bench_generated() {
    local run=("$bcsim" run -v --chip "$chip" --sim model --thorough)
    # shellcheck disable=SC2016  # the inner shell expands these
    ROUNDS=1 compare "${run[@]}" --shard 1/3 -- bash -ec 'for i in {1..30..3}; do "$@" --shard "$i/30"; done' - "${run[@]}"
    growth 'generated stimulus' "$(cycles_factor)"
}

# record pins|everything FILE TENTHS: everything is as a simulator dumps it, with osc and inner signals.
record() {
    local command=(run --sim model)
    [[ $1 == pins ]] || command=(wave)
    scenario recorded "$3"
    DISPLAY='' WAYLAND_DISPLAY='' quietly "$bcsim" "${command[@]}" "$work/recorded.scn" --wave "$2"
}

# against_vcd2fst pins|everything: leaves a trace of at least TRACE_MB in large.vcd.
against_vcd2fst() {
    local size tenths=1
    while record "$1" "$work/large.vcd" "$tenths" && size=$(stat -c %s "$work/large.vcd") &&
        ((size < TRACE_MB * 1000000)); do
        tenths=$((tenths * TRACE_MB * 1100000 / size + 1))
    done
    compare "$bcsim" check --chip "$chip" "$work/large.vcd" -- vcd2fst "$work/large.vcd" "$work/large.fst"
    ratio cpu "check / vcd2fst, $((size / 1000000)) MB of $1" '<' 1
}

# longer_trace NAME EXTENSION
longer_trace() {
    compare "$bcsim" check --chip "$chip" "$work/large.$2" -- "$bcsim" check --chip "$chip" "$work/small.$2"
    growth "$1"
}

bench_trace() {
    against_vcd2fst everything
    against_vcd2fst pins
    head -c $(($(stat -c %s "$work/large.vcd") / 10)) "$work/large.vcd" | sed '$d' >"$work/small.vcd"
    longer_trace trace vcd
}

# Leaves 2 s and 0.2 s of a running chip in large.vcd and small.vcd, as a logic analyser sees them.
capture() {
    local pins size
    record pins "$work/pins.vcd" 25
    pins=$(awk '$1 == "$scope" && $3 != "model" { exit }
        $1 == "$var" && $5 !~ /^(por_n|bcsim_.*|.*_in)$/ { printf "%s ", $5 }' "$work/pins.vcd")
    for size in large:2500000 small:700000; do
        awk -v pins="$pins" -v analyser=1 -v from=500000 -v to="${size#*:}" \
            -f tb/sources/trace/tests/capture.awk "$work/pins.vcd" >"$work/${size%:*}.vcd"
    done
}

bench_csv() {
    local size
    capture
    for size in large small; do awk -f scripts/bench/csv.awk "$work/$size.vcd" >"$work/$size.csv"; done
    longer_trace CSV csv
}

bench_sr() {
    local size
    capture
    for size in large small; do quietly sigrok-cli -I vcd:downsample=250 -i "$work/$size.vcd" -o "$work/$size.sr"; done
    longer_trace '.sr file' sr
}

# measure CHIP ROW: unless another lane has taken it.
measure() {
    local reference_hz
    mkdir "$state/$1-$2" 2>/dev/null || return 0
    load_chip "$1"
    reference_hz=$(sed -n 's/.*integer CLK_HZ *= *\([0-9]*\).*/\1/p' "rtl/$chip.v")
    "bench_$2"
    ((!short)) || touch "$state/short"
    touch "$state/$1-$2/done"
}

# lane CORE: takes the next row that needs one core, until none is left.
lane() {
    local name each
    taskset -pc "$1" "$BASHPID" >/dev/null
    work=$home/core$1
    mkdir -p "$work"
    trap 'rm -f "$work"/*.{vcd,fst,csv,sr}' EXIT
    for name in "${rows[@]}"; do
        for each in "${chips[@]}"; do [[ $name == dut ]] || measure "$each" "$name"; done
    done
}

list_cores() {
    local range
    for range in $(sed -n 's/^Cpus_allowed_list://p' /proc/self/status | tr , ' '); do
        seq "${range%-*}" "${range#*-}"
    done
}

chips=("$@")
read -ra rows <<<"${ROWS:-$ALL_ROWS}"
for name in "${rows[@]}"; do
    [[ " $ALL_ROWS " == *" $name "* ]] || { echo "bench: no row '$name'; there are $ALL_ROWS" >&2 && exit 2; }
done
rm -rf "$state"
mkdir "$state"
build_runtime
mapfile -t cores < <(list_cores | head -n "${JOBS:-1}")
side_by_side lane "${cores[@]}"
for name in "${rows[@]}"; do
    for each in "${chips[@]}"; do [[ $name == dut || -f $state/$each-$name/done ]] || exit 2; done
done
for each in "${chips[@]}"; do [[ " ${rows[*]} " != *' dut '* ]] || measure "$each" dut; done
echo "took $((SECONDS / 60)) min $((SECONDS % 60)) s"
[[ ! -f $state/short ]] || exit 1
