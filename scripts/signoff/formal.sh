#!/usr/bin/env bash
# Usage: formal.sh CHIP
# Proves the chip's safety properties, and shows that each one can be reached and can fail. It needs
# rtl/formal/CHIP_proof.v and a plan, rtl/formal/CHIP.sh. See docs/formal.md.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh

readonly plans=rtl/formal longest_induction=4

# The words of a plan

# include FILE ARGUMENT...: more of the plan.
include() {
    # shellcheck source=/dev/null
    source "$plans/$1" "${@:2}"
}

# pad PIN WIDTH [PORT]: a three-state pin, whose enables go to the proof's input PIN_driven.
# While released it has the level of PORT, or else is high.
pad() {
    local i bit outside
    pads+=("$1_driven")
    for ((i = 0; i < $2; i++)); do
        bit="[$i]" outside="1'b1"
        (($2 > 1)) || bit=
        [[ -z ${3:-} ]] || outside=$3$bit
        ties+=("$1_driven$bit dut.$1$bit\$tribuf.driven" "dut.$1$bit\$tribuf.outside $outside")
    done
}

# free WIRE: in the proofs, this wire of the chip takes any value at any time. Name a register:
# Yosys may have bypassed a plain wire, and the script then stops.
free() { freed+=("$1"); }

# several_clocks: clocks are inputs like any other, and a step of a proof is any change of them.
several_clocks() { clock_pass=clk2fflogic; }

# stimulus MODULE SIGNAL...: drives the replays. MODULE takes osc, and gives por_n, done and each
# SIGNAL, an input of the proof written as `rx` or `rows[3:0]`.
stimulus() { stimulus_module=$1 stimulus_signals=("${@:2}"); }

# property NAME: names the next bit of the proof's outputs `holds` and `seen`, from bit 0.
property() { properties+=("$1"); }

# broken NAME FILE SED_SCRIPT: an edit to rtl/FILE that must violate the last property named.
broken() {
    broken_names+=("$1") broken_files+=("$2") broken_edits+=("$3")
    broken_bits+=($((${#properties[@]} - 1)))
}

# The steps, each on a folder that holds a copy of the RTL

run_yosys() {
    yosys -s /dev/stdin >"$1.log" 2>&1 || refuse "Yosys failed; see $1.log"
}

copy_sources() {
    mkdir -p "$1/src"
    cp rtl/*.v "$1/src/"
    # Yosys has no hierarchical references. Mark the wires that use one, to tie them once flattened.
    local file
    for file in "$plans"/*_proof.v "$plans"/*_properties.v; do
        sed -E 's/^( *)(wire .*[a-z0-9_]) *= (dut\.[a-z0-9_.]+);/\1(* probe = "\3" *) \2;/' \
            "$file" >"$1/src/${file##*/}"
    done
}

# Leaves the chip and its properties as one flat, two-valued module in model.il.
elaborate() {
    run_yosys "$1/flatten" <<EOF
read_verilog -defer $1/src/*.v
hierarchy -check -top ${chip}_proof
proc -noopt
tribuf
opt_clean $chip
rename -wire t:\$tribuf
techmap -map $plans/bc_pad_map.v
flatten
write_rtlil $1/flat.il
EOF
    run_yosys "$1/tie" <<EOF
read_rtlil $1/flat.il
cd ${chip}_proof
delete -input ${pads[*]/#/w:}
$(printf 'connect -nomap -nounset -set %s\n' "${ties[@]}")
$(awk '$2 == "\\probe" { gsub(/"/, "", $3); source = $3 }
       $1 == "wire" && source { print "connect -nomap -nounset -set", $NF, source; source = "" }' "$1/flat.il")
check -assert
write_rtlil $1/model.il
EOF
}

# prove FOLDER BIT: temporal induction from any state with por_n low. Every input is free after it.
prove() {
    local wire log=$1/prove-${properties[$2]}
    run_yosys "$log" <<EOF
read_rtlil $1/model.il
cd ${chip}_proof
$(for wire in "${freed[@]}"; do echo "connect -nomap -unset $wire"; done)
setundef -undriven -anyseq
opt_clean
$(for wire in "${freed[@]}"; do echo "select -assert-any w:$wire %a %ci1 t:\$anyseq %i"; done)
memory -nordff
$clock_pass
opt_clean
dffunmap
sat -tempinduct -maxsteps $longest_induction -set-at 1 por_n 0 -prove lemmas 1 -prove holds[$2] 1
EOF
    grep -q '^Induction step proven: SUCCESS!' "$log.log"
}

print_replay_bench() {
    local signal name ports='.osc(osc), .por_n(por_n)' last=$((${#properties[@]} - 1))
    echo "module replay;"
    for signal in "${stimulus_signals[@]}"; do
        name=${signal%%[*}
        echo "  wire ${signal#"$name"} $name;"
        ports+=", .$name($name)"
    done
    cat <<EOF
  reg osc = 0;
  wire por_n, done;
  wire [$last:0] holds, seen;
  reg [$last:0] failed = 0, reached = 0;
  integer cycle = 0, i;
  $stimulus_module stimulus ($ports, .done(done));
  ${chip}_proof proof ($ports, .holds(holds), .seen(seen));
  always #500 osc = !osc;
  always @(posedge osc) begin
    // The first two edges are the power-on reset.
    for (i = 0; i <= $last && cycle >= 2; i = i + 1) begin
      if (!holds[i] && !failed[i]) begin \$display("fails %0d %0d", i, cycle); failed[i] = 1; end
      if (seen[i] && !reached[i]) begin \$display("seen %0d %0d", i, cycle); reached[i] = 1; end
    end
    if (done || (failed & $1) != 0) \$finish;
    cycle = cycle + 1;
  end
endmodule
EOF
}

# replay FOLDER MASK: simulates the model from power-on until a property in MASK fails.
replay() {
    run_yosys "$1/export" <<EOF
read_rtlil $1/model.il
opt -purge
write_verilog -noattr $1/model.v
EOF
    print_replay_bench "$2" >"$1/replay.v"
    # Compiling takes longer than running, so it is done without optimisation.
    verilator --binary -Wno-fatal -Wno-lint -y "$plans" --top-module replay --Mdir "$1/obj" \
        -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' "$1/replay.v" "$1/model.v" >"$1/build.log" 2>&1 ||
        refuse "Verilator failed; see $1/build.log"
    "$1/obj/Vreplay" >"$1/replay.log" || refuse "the replay failed; see $1/replay.log"
}

# first_cycle FOLDER fails|seen BIT
first_cycle() { awk -v what="$2" -v bit="$3" '$1 == what && $2 == bit { print $3 }' "$1/replay.log"; }

check_reference() {
    local bit cycle folder=$work/reference
    copy_sources "$folder"
    elaborate "$folder"
    replay "$folder" 0
    for bit in "${!properties[@]}"; do
        if prove "$folder" "$bit" && [[ -z $(first_cycle "$folder" fails "$bit") ]]; then
            echo "  ${properties[bit]}: proved"
            ((++proved))
        else
            echo "  ${properties[bit]}: NOT PROVED; see $folder"
        fi
        cycle=$(first_cycle "$folder" seen "$bit")
        echo "  ${properties[bit]}: ${cycle:+exercised at cycle }${cycle:-NOT EXERCISED}"
        [[ -z $cycle ]] || ((++exercised))
    done
}

check_broken() {
    local name=${broken_names[$1]} file=${broken_files[$1]} bit=${broken_bits[$1]}
    local cycle folder=$work/$name
    copy_sources "$folder"
    sed -i -e "${broken_edits[$1]}" "$folder/src/$file" || refuse "$chip: cannot make the edit $name"
    ! cmp -s "rtl/$file" "$folder/src/$file" || refuse "$chip: the edit $name no longer fits rtl/$file"
    elaborate "$folder"
    replay "$folder" $((1 << bit))
    cycle=$(first_cycle "$folder" fails "$bit")
    if [[ -n $cycle ]] && ! prove "$folder" "$bit"; then
        echo "  ${properties[bit]}: fails on the broken design $name at cycle $cycle"
        ((++caught))
        has_failed[bit]=1
    else
        echo "  ${properties[bit]}: MISSES the broken design $name; see $folder"
    fi
}

begin_part "$@"
[[ -f $plans/$chip.sh && -f $plans/${chip}_proof.v ]] || refuse "no proof for $chip in $plans"
pads=() ties=() freed=() clock_pass=async2sync stimulus_module='' stimulus_signals=()
properties=() broken_names=() broken_files=() broken_edits=() broken_bits=()
proved=0 exercised=0 caught=0 has_failed=()
include "$chip.sh"
check_reference >&2
for index in "${!broken_names[@]}"; do check_broken "$index" >&2; done

all_of "properties proved" "$proved" "${#properties[@]}"
all_of "properties exercised" "$exercised" "${#properties[@]}"
all_of "properties shown to fail" "${#has_failed[@]}" "${#properties[@]}"
all_of "broken designs caught" "$caught" "${#broken_names[@]}"
