# shellcheck shell=bash
# Proves mutants equivalent, for mutation.sh. Call these from the top of the source tree, after figures.sh.

readonly INDUCTION_STEPS=4

# prepare_proofs VERILOG STEM: VERILOG is a core whose input `mutant` chooses one, or none with 0.
# Clocks become inputs like any other, so that a mutant of a clock or a reset is judged too. A memory is
# cut out: what goes into it must be the same as without the mutant, and then so is what comes out.
prepare_proofs() {
    logged "$2.log" yosys -p "read_verilog $1; proc; opt -keepdc -nodffe -nosdff; memory_collect
        expose -evert t:\$mem_v2; clk2fflogic; techmap; setundef -zero; opt_expr; opt_clean
        write_blif -noalias $2.blif"
    write_model "$2" 0
}

write_model() {
    awk -v mutant="$2" -f scripts/signoff/mutation_model.awk "$1.blif" >"$1-$2.blif"
}

# prove_mutant STEM NUMBER: prints `NUMBER equivalent` if no input ever makes an output differ.
# Induction merges the signals that are always equal; what is left of the miter must then be constant.
prove_mutant() {
    write_model "$1" "$2"
    logged "$1-$2.log" yosys-abc -c \
        "miter $1-0.blif $1-$2.blif; strash; scorr -F $INDUCTION_STEPS; comb; orpos; sat"
    grep -Eq '^(UN)?SATISFIABLE' "$1-$2.log" || refuse "ABC gave no answer; see $1-$2.log"
    if grep -q '^UNSATISFIABLE' "$1-$2.log"; then echo "$2 equivalent"; fi
    rm "$1-$2.blif"
}
