#!/usr/bin/env bash
# Usage: synth.sh [CHIP...]
#
# Takes each chip (default: all) to an iCEstick bitstream, checks a generic synthesis, and runs the
# iCE40 netlists against the model. Works in build/signoff/synth/ and writes build/signoff/synth-CHIP.tsv.
# Exit status: 0 all figures met, 1 one is short, 2 bad usage or a tool failed. See docs/fpga.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/synth_steps.sh
source scripts/signoff/synth_steps.sh

readonly WORK=build/signoff/synth BCSIM=build/bcsim
readonly FMAX_MHZ=60 SERIAL_MHZ=1

refuse() {
    echo "synth: $*" >&2
    exit 2
}

# fmax LOG CLOCK: nextpnr gives an estimate after placement and then the routed figure.
fmax() {
    sed -n "s/.*Max frequency for clock *'$2[\$'].* \([0-9.]*\) MHz (.*/\1/p" "$1" | tail -n 1
}

bitstream_figures() {
    local top=icestick_$1
    local out=$WORK/$top
    local log=$out-pnr.log
    ice40_netlist "rtl/fpga/$top.v" "$out"
    logged "$log" nextpnr-ice40 --hx1k --package tq144 --seed 1 --freq "$FMAX_MHZ" --timing-allow-fail \
        --json "$out.json" --pcf "rtl/fpga/$top.pcf" --asc "$out.asc"
    logged "$out-pack.log" icepack "$out.asc" "$out.part"
    mv "$out.part" "$out.bin"

    figure "iCEstick logic cells" "$(sed -n 's/.*ICESTORM_LC: *\([0-9]*\)\/.*/\1/p' "$log")" '<=' 1280
    figure "Fmax of osc (MHz)" "$(fmax "$log" osc)" '>=' "$FMAX_MHZ"
    if [[ -n $(fmax "$log" clk) ]]; then
        figure "Fmax of clk (MHz)" "$(fmax "$log" clk)" '>=' "$SERIAL_MHZ"
    fi
}

# Yosys's own models of the cells, without the default port values that Verilog-2005 lacks.
write_cell_models() {
    local library
    library=$(dirname "$(command -v yosys)")/../share/yosys/ice40/cells_sim.v
    [[ -r $library ]] || refuse "cannot read Yosys's cell models, $library"
    { echo '`define NO_ICE40_DEFAULT_ASSIGNMENTS' && cat "$library"; } >"$1"
}

# cosim_figure NAME CHIP NETLIST BCSIM_ARGUMENT...: one row, with the scenarios passed out of those run.
cosim_figure() {
    local name=$1 chip=$2 netlist=$3 status=0 passed failed
    local log=${netlist%.v}-cosim.log
    shift 3
    "$BCSIM" run --chip "$chip" --dut "$netlist" --dut "$WORK/$chip-cells.v" --top "$chip" --level exact \
        -j "$(nproc)" "$@" >"$log" 2>&1 || status=$?
    read -r passed _ failed _ < <(grep -E '^[0-9]+ passed, [0-9]+ failed$' "$log") || status=2
    ((status == 0)) || tail -n 30 "$log" >&2
    ((status <= 1)) || refuse "bcsim failed; see $log"
    figure "$name" "$passed" '>=' "$((passed + failed > 0 ? passed + failed : 1))"
}

chip_figures() {
    local chip=$1
    area_figures "rtl/$chip.v" "$WORK/$chip" "${LUT_LIMIT[$chip]}"
    bitstream_figures "$chip"
    generic_figures "rtl/$chip.v" "$WORK/$chip-generic"
    write_cell_models "$WORK/$chip-cells.v"
    cosim_figure "netlist scenarios passed" "$chip" "$WORK/$chip.v"
    cosim_figure "12 MHz netlist scenarios passed" "$chip" "$WORK/$chip-board.v" --clock "${BOARD_HZ}Hz" \
        --shard 1/8
}

chips=("$@")
((${#chips[@]})) || mapfile -t chips < <(printf '%s\n' "${!LUT_LIMIT[@]}" | sort)
for chip in "${chips[@]}"; do
    [[ -n $chip && -n ${LUT_LIMIT[$chip]:-} ]] || refuse "no chip '$chip'; there are ${!LUT_LIMIT[*]}"
done
for tool in yosys nextpnr-ice40 icepack; do
    command -v "$tool" >/dev/null || refuse "$tool is missing (Debian: yosys nextpnr-ice40 fpga-icestorm)"
done
[[ -x $BCSIM ]] || refuse "$BCSIM is missing; run make"
mkdir -p "$WORK"

status=0
for chip in "${chips[@]}"; do
    table=build/signoff/synth-$chip.tsv
    # A run that breaks off must not leave the last run's verdict standing.
    rm -f "$table"
    echo "$chip"
    chip_figures "$chip" | tee "$WORK/$chip.tsv" |
        while IFS=$'\t' read -r name value target verdict; do
            printf '  %-32s %7s  %-8s %s\n' "$name" "$value" "$target" "$verdict"
        done
    mv "$WORK/$chip.tsv" "$table"
    if grep -q 'short$' "$table"; then status=1; fi
done
exit "$status"
