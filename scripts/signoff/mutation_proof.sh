# shellcheck shell=bash
# Proves mutants equivalent. Call these from the top of the source tree, after mutants.sh.
# shellcheck disable=SC2154  # begin_part sets `work`

# A step is half a cycle, and bcsim's reset lasts 8 cycles or more.
readonly RESET_STEPS=12 SETTLING_STEPS=16 PROOF_SECONDS=${PROOF_SECONDS:-5}

# What ABC does once the first steps have been checked and cut off, so that no invariant has to hold in
# the reset. Induction merges the signals that are always equal, and what is left must be constant.
declare -rA PROOF_METHODS=(
    [induction]='lcorr; scorr -F 2'
    [reachability]="lcorr; scorr -F 8; dc2; scorr -F 2; pdr -T $PROOF_SECONDS"
)

# prepare_proofs STEM: reads Yosys commands that give a netlist with inputs mutant_NUMBER.
# Clocks become signals like any other, so that a mutant of a clock or a reset is judged too. Memories and pads
# are cut out: what goes into one must be the same as without the mutant, and then so is what comes out.
prepare_proofs() {
    {
        cat
        echo "delete -port i:* o:* %i; rename -enumerate -pattern pad% t:\$tribuf"
        echo "expose -evert t:\$mem_v2 t:\$tribuf; clk2fflogic; techmap"
        echo "setundef -zero; opt_expr; opt_clean; write_blif -noalias $1.blif"
    } | logged "$1.log" yosys -s /dev/stdin
    write_model "$1" 0
}

write_model() {
    local clocks
    clocks=$(awk '$1 == "connect" && $2 == "\\CLK" { print $3 }' "$work/core.il" | sort -u | wc -l)
    awk -v mutant="$2" -v reset_steps="$RESET_STEPS" -v only_clock=$((clocks == 1)) \
        -f scripts/signoff/mutation_model.awk "$1.blif" >"$1-$2.blif"
}

# prove_mutant STEM METHOD NUMBER: prints `NUMBER equivalent METHOD` if no input ever makes an output differ.
# ABC gives up at `tempor` if one differs in the first steps.
prove_mutant() {
    local log=$1-$3.log
    write_model "$1" "$3"
    yosys-abc -c "miter $1-0.blif $1-$3.blif; strash; print_stats; tempor -F $SETTLING_STEPS -C 20000; \
        ${PROOF_METHODS[$2]}; comb; orpos; sat -C 1000" >"$log" 2>&1 || true
    grep -q 'i/o =' "$log" || refuse "ABC cannot read the models; see $log"
    if grep -Eq '^(UNSATISFIABLE|Property proved)' "$log"; then echo "$3 equivalent $2"; fi
    rm "$1-$3.blif"
}

# prove_survivors METHOD
prove_survivors() {
    local numbers
    mapfile -t numbers < <(living)
    ((${#numbers[@]})) || return 0
    echo "  $1: ${#numbers[@]} mutants (at $SECONDS s)" >&2
    mutate "${numbers[@]}" | prepare_proofs "$work/$1"
    printf '%s\n' "${numbers[@]/#/$work/$1 $1 }" | in_parallel prove_mutant >>"$work/fates"
}
