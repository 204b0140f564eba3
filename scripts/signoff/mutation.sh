#!/usr/bin/env bash
# Usage: mutation.sh CHIP
# Would the bundled suite notice a small fault in the RTL? See docs/signoff.md.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/figures.sh
source scripts/signoff/figures.sh
# shellcheck source=scripts/signoff/mutation_proof.sh
source scripts/signoff/mutation_proof.sh

readonly MUTANTS=${MUTANTS:-300} SEED=${SEED:-1} SELECTOR_BITS=16

# The netlist is made two-valued, so that the simulator and the prover read it alike.
list_mutants() {
    logged "$work/list.log" yosys -p "read_verilog rtl/${chip}_core.v
        hierarchy -libdir rtl -top ${chip}_core; prep -flatten; opt -full
        chtype -map \$shiftx \$shift; setundef -zero; write_rtlil $work/core.il
        mutate -list $MUTANTS -seed $SEED -ctrl mutant $SELECTOR_BITS 1 -o $work/mutants"
}

# write_core NAME: a core with the mutants whose numbers are in NAME.list, chosen by an input in
# NAME-input.v and by a plusarg in NAME.v.
write_core() {
    local out=$work/$1
    awk 'NR == FNR { wanted[$1]; next } FNR in wanted' "$out.list" "$work/mutants" >"$out.ys"
    logged "$out.log" yosys -p "read_rtlil $work/core.il; script $out.ys; opt_clean -purge
        write_verilog -noattr $out-input.v
        delete -port w:mutant; write_verilog -noattr $out-bare.v"
    sed '/^endmodule/d' "$out-bare.v" >"$out.v"
    cat >>"$out.v" <<VERILOG
  parameter CLK_HZ = 0;
  reg [$((SELECTOR_BITS - 1)):0] chosen;
  initial if (!\$value\$plusargs("mutant=%d", chosen)) chosen = 0;
  assign mutant = chosen;
endmodule
VERILOG
}

# simulate CORE NUMBER ARGUMENT...
simulate() {
    judged "$work/$1-$2.log" run --chip "$chip" --dut "rtl/$chip.v" --dut "$work/$1.v" --top "$chip" \
        --level exact --fail-fast --plusarg "+mutant=$2" --out "$work/$1-$2" "${@:3}"
    rm -rf "${work:?}/$1-$2"
}

try_mutant() {
    simulate "$round" "$1" -j 1 "${scenarios[@]}"
    if ((failed)); then
        sed -n "s/^FAIL  *\([^ ,]*\).*/$1 killed \1/p" "$work/$round-$1.log" | head -n 1
    fi
    rm "$work/$round-$1.log"
}

# The commands of the mutants that have no fate yet: `mutate -ctrl mutant BITS NUMBER ...`.
survivors() {
    awk 'FILENAME == ARGV[1] { gone[$1]; next } !(FNR in gone)' "$work/fates" "$work/mutants"
}

living() {
    survivors | cut -d ' ' -f 5
}

# play_round NAME BCSIM_ARGUMENT...: each mutant in a build slows it, so a round builds only the living.
play_round() {
    local round=$1 scenarios=("${@:2}")
    living >"$work/$round.list"
    [[ -s $work/$round.list ]] || return 0
    echo "  $round: $(wc -l <"$work/$round.list") mutants" >&2
    write_core "$round"
    simulate "$round" 0 -j "$JOBS" "${scenarios[@]}"
    ((passed && !failed)) || refuse "the netlist fails with no mutant; see $work/$round-0.log"
    in_parallel try_mutant <"$work/$round.list" >>"$work/fates"
}

prove() {
    prove_mutant "$work/proof" "$1"
}

prove_equivalents() {
    living >"$work/proof.list"
    [[ -s $work/proof.list ]] || return 0
    echo "  proofs: $(wc -l <"$work/proof.list") mutants" >&2
    write_core proof
    prepare_proofs "$work/proof-input.v" "$work/proof"
    in_parallel prove <"$work/proof.list" >>"$work/fates"
}

fated() {
    awk -v fate="$1" '$2 == fate' "$work/fates" | wc -l
}

begin_part "$@"
list_mutants
: >"$work/fates"
play_round first "vectors/$chip/hello.scn"
play_round second "vectors/$chip" --shard 1/12
prove_equivalents
play_round third "vectors/$chip" --shard 2/3
play_round fourth "vectors/$chip" --shard 3/3
play_round fifth "vectors/$chip" --shard 1/3
survivors >"$work/survivors"

total=$(wc -l <"$work/mutants") killed=$(fated killed) equivalent=$(fated equivalent)
figure "mutants" "$total" '>=' 300
figure "killed" "$killed"
figure "proved equivalent" "$equivalent"
figure "killed, of all (%)" "$(percent "$killed" "$total")"
figure "killed, of the rest (%)" "$(percent "$killed" $((total - equivalent)))" '>=' 95
