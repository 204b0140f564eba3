#!/usr/bin/env bash
# Usage: formal.sh CHIP
# Proves the chip's assertions, and shows that each one can be reached and can fail. It needs
# rtl/formal/CHIP_proof.sv and a plan, rtl/formal/CHIP.sh. See docs/formal.md.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh

readonly plans=rtl/formal longest_induction=2
# Seconds of CPU for any one tool, so that a busy machine changes no result.
ulimit -t 120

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

# several_clocks: clocks are inputs like any other, and the proof's input `step` is the global clock.
several_clocks() { clock=step clock_pass=clk2fflogic; }

# stimulus MODULE SIGNAL...: drives the replays. MODULE takes the proof's clock, and gives por_n, done
# and each SIGNAL, an input of the proof written as `rx` or `rows[3:0]`.
stimulus() { stimulus_module=$1 stimulus_signals=("${@:2}"); }

# broken PROPERTY NAME FILE SED_SCRIPT: an edit to rtl/FILE that must violate that assertion.
broken() { broken_properties+=("$1") broken_names+=("$2") broken_files+=("$3") broken_edits+=("$4"); }

# The steps, each on a folder that holds a copy of the RTL

run_yosys() { logged "$1.log" yosys -s /dev/stdin; }

copy_sources() {
    mkdir -p "$1/src"
    cp rtl/*.v "$1/src/"
    # Yosys has no hierarchical references. Mark the wires that use one, to tie them once flattened.
    local file
    for file in "$plans"/*.sv; do
        sed -E 's/^( *)(wire .*[a-z0-9_]) *= (dut\.[a-z0-9_.]+);/\1(* probe = "\3" *) \2;/' \
            "$file" >"$1/src/${file##*/}"
    done
}

# Leaves the chip and its properties as one flat, two-valued module with one clock, in model.il.
elaborate() {
    run_yosys "$1/flatten" <<EOF
read_verilog -defer $1/src/*.v
read_verilog -defer -formal -sv $1/src/*.sv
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
$clock_pass
write_rtlil $1/model.il
EOF
}

# cells FOLDER assert|cover: their labels, each after its instance's path.
cells() { awk -v type="\$$2" '$1 == "cell" && $2 == type { print substr($3, 2) }' "$1/model.il" | sort; }

# prove FOLDER PATH: temporal induction of that assertion and the lemmas.
# Only an assertion inside the instance `inputs` may rest on the assumptions and lemmas in there.
prove() {
    local wire log=$1/prove-${2##*.}
    run_yosys "$log" <<EOF
read_rtlil $1/model.il
cd ${chip}_proof
$(for wire in "${freed[@]}"; do echo "connect -nomap -unset $wire"; done)
setundef -undriven -anyseq
opt_clean
$(for wire in "${freed[@]}"; do echo "select -assert-any w:$wire %a %ci1 t:\$anyseq %i"; done)
$([[ .$2 == *.inputs.* ]] || echo 'chformal -remove c:inputs.* c:*.inputs.*')
chformal -cover -remove
chformal -assert -remove c:* c:$2 %d c:lemma_* %d c:*.lemma_* %d
select -assert-count 1 c:$2
opt_expr -keepdc
wreduce -keepdc
memory -nordff
opt_clean
dffunmap
sat -tempinduct -maxsteps $longest_induction -set-assumes -prove-asserts
EOF
    grep -q '^Induction step proven: SUCCESS!' "$log.log"
}

print_replay_bench() {
    local signal name ports=".$clock(clock), .por_n(por_n)"
    echo "module replay (input clock);"
    for signal in "${stimulus_signals[@]}"; do
        name=${signal%%[*}
        echo "  wire ${signal#"$name"} $name;"
        ports+=", .$name($name)"
    done
    cat <<EOF
  wire por_n, done;
  integer cycle = 0;
  $stimulus_module stimulus ($ports, .done(done));
  ${chip}_proof proof ($ports);
  always @(posedge clock) if (done) \$finish; else cycle <= cycle + 1;
endmodule

module replay_check #(parameter KIND = "") (input A, EN);
  reg said = 0;
  always @(posedge replay.clock)
    if (EN && A == (KIND == "cover") && !said) begin
      \$display("%0s %m %0d", KIND, replay.cycle);
      said <= 1;
    end
endmodule
EOF
}

# replay FOLDER: simulates the model from power-on. Each cover that is reached, and each property or
# assumption that fails, gives replay.log a line `KIND PATH CYCLE`.
replay() {
    # Without `keep`, Yosys merges the checks as cells that drive nothing.
    awk -v clock="$clock" '
        $1 == "cell" && $2 ~ /^\$(assert|assume|cover)$/ && $3 !~ /[\\.]lemma_/ {
            printf "attribute \\keep 1\ncell \\replay_check %s\nparameter \\KIND \"%s\"\n", $3, substr($2, 2)
            next
        }
        $1 == "cell" && $2 == "$ff" {
            printf "cell $dff %s\nparameter \\CLK_POLARITY 1\nconnect \\CLK \\%s\n", $3, clock
            next
        }
        { print }' "$1/model.il" >"$1/replay.il"
    run_yosys "$1/export" <<EOF
read_rtlil $1/replay.il
chformal -remove
opt -purge
wreduce
opt_clean -purge
select -assert-count $(grep -c '^cell .replay_check' "$1/replay.il") t:replay_check
write_verilog -noattr $1/model.v
EOF
    print_replay_bench >"$1/replay.v"
    # Compiling takes longer than running, so nothing is optimised and Verilator's library is built once.
    logged "$1/build.log" verilator --cc --exe --build -Wno-fatal -Wno-lint -y "$plans" --top-module replay \
        --Mdir "$1/obj" -MAKEFLAGS "OPT_FAST=-O0 OPT_GLOBAL=-O0 ${library:+VM_GLOBAL_FAST=}" \
        "$1/replay.v" "$1/model.v" "$PWD/$plans/replay.cpp" "${library[@]}"
    [[ ${library:-} ]] || library=("$(realpath "$1")"/obj/verilated*.o)
    logged "$1/replay.log" "$1/obj/Vreplay"
    ! grep '^assume ' "$1/replay.log" || refuse "the stimulus breaks an assumption; see $1/replay.log"
}

# first_cycle FOLDER PATH: when the replay failed that assertion, or reached that cover.
first_cycle() { awk -v path="TOP.replay.proof.$2" '$2 == path { print $3 }' "$1/replay.log"; }

# exercised FOLDER PATH: it has covers, labelled PROPERTY_..., and the replay reaches them all.
exercised() {
    local cover cycle covers=0 reached=0
    for cover in $(cells "$1" cover); do
        [[ $cover == "$2"_* ]] || continue
        cycle=$(first_cycle "$1" "$cover")
        echo "${cover##*.}: ${cycle:+reached at cycle }${cycle:-NOT REACHED}"
        ((++covers))
        [[ -z $cycle ]] || ((++reached))
    done
    ((covers)) || echo "${2##*.}: NO COVER"
    ((covers && reached == covers))
}

check_reference() {
    local path name folder=$work/reference
    copy_sources "$folder"
    elaborate "$folder"
    replay "$folder"
    for path in $(cells "$folder" assert); do
        name=${path##*.}
        [[ $name != lemma_* ]] || continue
        [[ $name =~ ^[a-z0-9_]+$ && ! -v paths[$name] ]] || refuse "$chip: $path needs a label of its own"
        paths[$name]=$path
        if prove "$folder" "$path" && [[ -z $(first_cycle "$folder" "$path") ]]; then
            echo "$name: proved"
            ((++proved))
        else
            echo "$name: NOT PROVED; see $folder"
        fi
        if exercised "$folder" "$path"; then ((++covered)); fi
    done
}

check_broken() {
    local property=${broken_properties[$1]} name=${broken_names[$1]} file=${broken_files[$1]}
    local cycle folder=$work/$name
    [[ -v paths[$property] ]] || refuse "$chip: the edit $name names no assertion: $property"
    copy_sources "$folder"
    sed -i -e "${broken_edits[$1]}" "$folder/src/$file" || refuse "$chip: cannot make the edit $name"
    ! cmp -s "rtl/$file" "$folder/src/$file" || refuse "$chip: the edit $name does not fit rtl/$file"
    elaborate "$folder"
    replay "$folder"
    cycle=$(first_cycle "$folder" "${paths[$property]}")
    if [[ -n $cycle ]] && ! prove "$folder" "${paths[$property]}"; then
        echo "$property: fails on the broken design $name at cycle $cycle"
        echo "$property" >>"$work/caught"
    else
        echo "$property: MISSES the broken design $name; see $folder"
    fi
}

begin_part "$@"
[[ -f $plans/$chip.sh && -f $plans/${chip}_proof.sv ]] || refuse "no proof for $chip in $plans"
pads=() ties=() freed=() clock=osc clock_pass=async2sync stimulus_module='' stimulus_signals=()
broken_properties=() broken_names=() broken_files=() broken_edits=() library=()
proved=0 covered=0
declare -A paths=()
include "$chip.sh"
check_reference >&2
: >"$work/caught"
seq 0 $((${#broken_names[@]} - 1)) | in_parallel check_broken >&2

all_of "properties proved" "$proved" "${#paths[@]}"
all_of "properties exercised" "$covered" "${#paths[@]}"
all_of "properties shown to fail" "$(sort -u "$work/caught" | wc -l)" "${#paths[@]}"
all_of "broken designs caught" "$(wc -l <"$work/caught")" "${#broken_names[@]}"
