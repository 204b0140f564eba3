#!/usr/bin/env bash
# Usage: synth.sh CHIP
# Takes the chip to an iCEstick bitstream, checks a generic synthesis, and runs the iCE40 netlists
# against the model. See docs/fpga.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=scripts/signoff/chip_settings.sh
source scripts/signoff/chip_settings.sh
# shellcheck source=scripts/signoff/synth_steps.sh
source scripts/signoff/synth_steps.sh

readonly FMAX_MHZ=60 SERIAL_MHZ=1

# fmax LOG CLOCK: nextpnr gives an estimate after placement and then the routed figure.
fmax() {
    sed -n "s/.*Max frequency for clock *'$2[\$'].* \([0-9.]*\) MHz (.*/\1/p" "$1" | tail -n 1
}

bitstream_figures() {
    local top=icestick_$chip
    local out=$work/$top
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

# cosim_figure NAME NETLIST BCSIM_ARGUMENT...
cosim_figure() {
    local log=${2%.v}-cosim.log
    judged "$log" run --chip "$chip" --dut "$2" --dut "$work/cells.v" --top "$chip" --level exact \
        -j "$JOBS" --out "$work" "${@:3}"
    ((failed == 0)) || echo "the netlist differs; see $log" >&2
    all_of "$1" "$passed" $((passed + failed))
}

begin_part "$@"
load_chip "$chip"
area_figures "rtl/$chip.v" "$work/$chip" "$LUT_LIMIT"
bitstream_figures
generic_figures "rtl/$chip.v" "$work/generic"
write_cell_models "$work/cells.v"
cosim_figure "netlist scenarios passed" "$work/$chip.v" --quick
cosim_figure "the same at 12 MHz, a sample" "$work/$chip-board.v" --clock "${BOARD_HZ}Hz" --quick --shard 1/8
