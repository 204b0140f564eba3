# shellcheck shell=bash
# The Yosys steps of synth.sh, apart so that a test can run them on designs of its own.
#
# A design is DIR/TOP.v. Its other modules are found by name in rtl/, so a chip's figures never depend
# on the files of another. Call these from the top of the source tree, after figures.sh.

readonly BOARD_HZ=12000000

# count_cells STAT REGEX: how many cells of the matching types a Yosys `stat` lists.
count_cells() {
    awk -v types="$2" '
        /Number of cells:/ { listed = 1 }
        listed && NF == 2 && $1 ~ types { total += $2 }
        END { if (listed) print total + 0 }' "$1"
}

# load_design FILE [CLK_HZ]: the Yosys commands that read a design.
load_design() {
    local top
    top=$(basename "$1" .v)
    echo "read_verilog $1; ${2:+chparam -set CLK_HZ $2 $top;} hierarchy -libdir $(dirname "$1") -libdir rtl -top $top"
}

# ice40_netlist FILE OUT [CLK_HZ]: synthesizes for iCE40 into OUT.json, OUT.v and OUT.stat.
# In OUT.v tristate buffers are assignments, and buses are split so that no simulator sees false loops.
ice40_netlist() {
    local out=$2
    logged "$out.log" yosys -p "read_verilog -lib +/ice40/cells_sim.v; $(load_design "$1" "${3:-}")
        synth_ice40 -json $out.json; tee -o $out.stat stat
        techmap -map +/simcells.v t:\$_TBUF_; proc; splitnets; opt_clean -purge
        write_verilog -noattr $out.v"
}

# area_figures FILE OUT LUT_LIMIT: rows for the design at its own clock (netlist OUT.v) and at the
# board's (OUT-board.v).
area_figures() {
    local file=$1 out=$2 limit=$3
    ice40_netlist "$file" "$out"
    ice40_netlist "$file" "$out-board" "$BOARD_HZ"
    figure "LUT4" "$(count_cells "$out.stat" '^SB_LUT4$')" '<=' "$limit"
    figure "LUT4 at 12 MHz" "$(count_cells "$out-board.stat" '^SB_LUT4$')" '<=' "$limit"
    figure "flip-flops at 12 MHz" "$(count_cells "$out-board.stat" '^SB_DFF')"
    figure "block RAMs" "$(count_cells "$out-board.stat" '^SB_RAM')"
}

# generic_figures FILE OUT: rows for what an ASIC flow would refuse. The iCE40 cells are known so that
# they can be counted; any other foreign cell, a logic loop or a second driver stops Yosys.
generic_figures() {
    local out=$2
    logged "$out.log" yosys -p "read_verilog -lib +/ice40/cells_sim.v; $(load_design "$1")
        proc; flatten; tee -o $out.init select -count a:init t:\$meminit*
        tribuf; synth; check -assert; tee -o $out.stat stat"
    figure "latches" "$(count_cells "$out.stat" '^[$]_(DLATCH|SR_)')" '<=' 0
    figure "vendor cells" "$(count_cells "$out.stat" '^[^$]')" '<=' 0
    figure "initial values" "$(awk '/objects/ { print $1 }' "$out.init")" '<=' 0
}
