# shellcheck shell=bash
# Proves mutants equivalent. Call these from the top of the source tree, after mutants.sh.
# shellcheck disable=SC2154  # begin_part sets `work`

# bcsim's reset lasts 8 cycles or more. The RTL's own reset is over once it has settled.
readonly RESET_CYCLES=6 SETTLING_CYCLES=12 PROOF_SECONDS=${PROOF_SECONDS:-5}
# A step on each edge of osc makes clocks signals like any other, so a mutant of a clock or a reset is judged too.
steps_per_cycle=2

# write_circuit STEM: reads Yosys commands that give a netlist with inputs mutant_NUMBER.
# Memories and pads are cut out: what goes into one must be the same as without the mutant, and then so is what
# comes out. Where a mutant selects two inputs of a multiplexer, the first wins, as in the simulated netlist.
write_circuit() {
    {
        cat
        echo "delete -port i:* o:* %i; rename -enumerate -pattern pad% t:\$tribuf"
        echo "expose -evert t:\$mem_v2 t:\$tribuf; pmuxtree"
        if ((steps_per_cycle == 2)); then echo clk2fflogic; else echo 'async2sync; dffunmap'; fi
        echo "techmap; setundef -zero; opt_expr; opt_clean; write_blif -noalias $1.blif"
    } | logged "$1.log" yosys -s /dev/stdin
    write_model "$1" 0
}

write_model() {
    local clocks
    clocks=$(awk '$1 == "connect" && $2 == "\\CLK" { print $3 }' "$work/core.il" | sort -u | wc -l)
    awk -v mutant="$2" -v reset_steps=$((RESET_CYCLES * steps_per_cycle)) -v only_clock=$((clocks == 1)) \
        -v settling_steps=$((SETTLING_CYCLES * steps_per_cycle)) -v whole_cycles=$((steps_per_cycle == 1)) \
        -f scripts/signoff/mutation_model.awk "$1.blif" >"$1-$2.blif"
}

# abc_proves STEM NUMBER ABC_COMMANDS: the commands read the models STEM-0.blif and STEM-NUMBER.blif.
abc_proves() {
    local log=$1-$2.log status=0
    write_model "$1" "$2"
    (
        ulimit -c 0 -t $((3 * PROOF_SECONDS))
        yosys-abc -c "$3" || exit
    ) >"$log" 2>&1 || status=$?
    rm "$1-$2.blif"
    ((status < 128)) || return 1
    if ! grep -q 'i/o =' "$log" || grep -q non-driven "$log"; then refuse "ABC cannot read the models; see $log"; fi
    grep -Eq '^(Networks are equivalent|UNSATISFIABLE|Property proved|The miter is proved unreachable)' "$log"
}

# is_equivalent STEM NUMBER ABC_COMMANDS: whether no input ever makes an output differ.
# ABC checks the first steps and cuts them off, so that no invariant has to hold in the reset. The commands
# must then prove the rest, or leave a miter that is constant.
is_equivalent() {
    abc_proves "$1" "$2" "miter $1-0.blif $1-$2.blif; strash; print_stats; \
        tempor -F $((SETTLING_CYCLES * steps_per_cycle)) -C 20000; $3; comb; orpos; sat -C 1000"
}

# Each proof takes a mutant's number, and prints its fate if it is equivalent. All but the last need the
# mutant in the BLIF that prepare_proof writes.

# In any state, the outputs and the next state are the same. This is quick even on wide logic.
by_comparison() {
    local stem=$work/comparison
    if abc_proves "$stem" "$1" "read $stem-$1.blif; print_stats; cec -T $PROOF_SECONDS $stem-0.blif"; then
        echo "$1 equivalent by comparison"
    fi
}

# Merges the signals that are always equal.
by_induction() {
    if is_equivalent "$work/induction" "$1" 'lcorr; scorr -F 2'; then echo "$1 equivalent by induction"; fi
}

# Yosys's commands that make whatever goes into an adder an output counterN, for which the model adds hints.
# shellcheck disable=SC2016  # Yosys's cell types
expose_counters() {
    echo 'setattr -set counter 1 t:$add %ci1:+[A] w:* %i x:* %d; rename -hide a:counter'
    echo 'rename -enumerate -pattern counter% a:counter; expose a:counter'
}

# For a counter that goes through other codes, in the same number of steps. The hints are outputs that may differ,
# so the first steps are checked without them, and they go once the induction is done.
by_recoding() {
    local stem=$work/recoding settling=$((SETTLING_CYCLES * steps_per_cycle)) miter pins
    miter="miter -m $stem-0.blif $stem-$1.blif; strash; print_stats"
    pins="cone -s -O 0 -R $(sed -n 's/^# compared //p' "$stem-0.blif"); scleanup"
    if abc_proves "$stem" "$1" "$miter; $pins; orpos; bmc3 -F $settling -C 20000; \
        $miter; tempor -b -F $settling; scorr -F 2; $pins; comb; orpos; sat -C 1000" &&
        grep -q "^No output asserted in $settling frames" "$stem-$1.log"; then
        echo "$1 equivalent by recoding"
    fi
}

# select_near NUMBER: Yosys's commands that name the registers which the mutant is on, or reaches through no other.
select_near() {
    echo "splitnets -ports; opt_clean -purge"
    echo "select -set near w:mutant_$1 %co*:-[Q] t:\$*dff* %i w:mutant_$1 %co1 %ci1:-[Q] %ci1:+[Q] %u"
}

# cut_wires SELECTION: a pin stays whole, since a cut register is not compared in the reset.
cut_wires() {
    echo "setattr -set cut 1 $1 w:* %i o:* %d; rename -hide a:cut; rename -enumerate -pattern net% a:cut"
    echo 'expose -cut a:cut'
}

# Only the near registers and the chip's SCAN_REGISTERS stay, and of those that count for long only the high bits. A step
# is a whole cycle, which will do if all registers take the rise of osc. BDDs can then follow a whole slot.
is_equivalent_in_the_scan() {
    local stem=$work/scan-$1 steps_per_cycle=1
    {
        mutate "$1"
        echo "memory_map t:\$mem_v2 r:SIZE<=32 %i; opt_expr"
        select_near "$1"
        echo "select -set kept @near ${SCAN_REGISTERS[*]/#/c:}; select -set high" 'w:*['{14..31}']'
        echo 'select -set low_bits @kept @near %d r:WIDTH>14 %i %co1:+[Q] @high %d'
        cut_wires "t:\$*dff* @kept %d %co1:+[Q] @low_bits %u"
    } | write_circuit "$stem"
    ! grep '^.latch ' "$stem.blif" | grep -v ' re osc ' >/dev/null &&
        is_equivalent "$stem" "$1" "lcorr; scorr -F 2; dc2; reach -F 1000000 -T $((2 * PROOF_SECONDS))"
}

# Every register is cut that the mutant reaches only through another.
is_equivalent_nearby() {
    local stem=$work/nearby-$1 limit="-T $PROOF_SECONDS"
    {
        mutate "$1" && select_near "$1"
        cut_wires "w:mutant_$1 %co* t:\$*dff* %i @near %d %co1:+[Q]"
    } | write_circuit "$stem"
    is_equivalent "$stem" "$1" "lcorr; scorr -F 2; dc2; reach -F 1000000 $limit" ||
        is_equivalent "$stem" "$1" "lcorr; scorr -F 2; dc2; pdr $limit"
}

# For a mutant that differs only in states which can't be reached, or where it doesn't show. With registers cut, the
# circuit is small enough for BDDs or PDR.
by_reachability() {
    if is_equivalent_in_the_scan "$1" || is_equivalent_nearby "$1"; then echo "$1 equivalent by reachability"; fi
    rm -f "$work"/{scan,nearby}-"$1"{,-0}.blif
}

# prepare_proof NAME: reads Yosys commands, as write_circuit does.
prepare_proof() {
    {
        cat
        [[ $1 != recoding ]] || expose_counters
    } | write_circuit "$work/$1"
}

# prove_survivors comparison|induction|recoding|reachability
prove_survivors() {
    [[ $(living) ]] || return 0
    echo "$1: $(living | wc -l) mutants (at $SECONDS s)" >&2
    living >"$work/$1.list"
    # shellcheck disable=SC2046  # a list of numbers
    [[ $1 == reachability ]] || mutate $(living) | prepare_proof "$1"
    in_parallel "by_$1" <"$work/$1.list" >>"$work/fates"
}
