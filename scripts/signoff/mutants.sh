# shellcheck shell=bash
# What the two mutation parts share: Yosys's mutants of a design, and rounds of runs that kill them.
# Call these from the top of the source tree, after figures.sh. The caller sets QUIET_REGISTERS, and
# defines `use_netlist FILE`, which sets `design` to bcsim's options for a netlist.
# In `work`, line N of `mutants` makes mutant N, and `fates` gets the lines `N FATE [DETAIL]`.
# shellcheck disable=SC2154

readonly MUTANTS=${MUTANTS:-300} SEED=${SEED:-1} GROUP=${GROUP:-12}

# mutate NUMBER...: the Yosys commands that read the netlist with those mutants, each behind an input mutant_NUMBER.
mutate() {
    echo "read_rtlil $work/core.il"
    awk -v wanted=" $* " 'index(wanted, " " FNR " ") { print $0, "-ctrl mutant_" FNR, 1, 1 }' "$work/mutants"
}

# write_netlist STEM NUMBER...: writes STEM.v, in which the plusarg +mutant_NUMBER. switches one on.
# Buses are split where a mutant drives a bit, or Verilator would see loops.
write_netlist() {
    {
        mutate "${@:2}"
        echo "opt_clean -purge; splitnets -driver; opt_clean; delete -port w:mutant_*; write_verilog -noattr $1.bare"
    } | yosys -s /dev/stdin >"$1.log" 2>&1 || return
    awk -v quiet="${QUIET_REGISTERS[*]}" -f scripts/signoff/mutation_switch.awk "$1.bare" >"$1.v"
    rm "$1.bare"
}

# simulate STEM 'NUMBER...' BCSIM_ARGUMENT...: runs those mutants at once. It sets `log`, and `verdict` to
# passed, failed or unjudged. Only what the pins show is a failure: a hang or a crash proves nothing.
simulate() {
    local design number status=0
    use_netlist "$1.v"
    for number in $2; do design+=(--plusarg "+mutant_$number."); done
    log=$1-${2%% *}.log verdict=unjudged
    "$BCSIM" run "${@:3}" "${design[@]}" --seed "$SEED" --fail-fast --verdict-only --timeout 600 -j 1 \
        >"$log" 2>&1 || status=$?
    if ((status == 0)); then
        verdict=passed
    elif ((status == 1)) && ! grep -Eq 'the design stopped|no progress for|crashed \(' "$log"; then
        verdict=failed
    fi
}

# builds STEM NUMBER...: with none of them switched on, the netlist must still work.
builds() {
    local log verdict
    write_netlist "$@" && simulate "$1" '' "vectors/$chip/hello.scn" && [[ $verdict == passed ]]
}

# weed_out STEP STEM NUMBER...: finds by halving the mutants for which the step fails.
weed_out() {
    local half=$((($# - 2) / 2))
    "$@" && return
    if ((half == 0)); then
        echo "$3 unbuildable" >>"$work/fates"
    else
        weed_out "$1" "$2" "${@:3:half}"
        weed_out "$1" "$2" "${@:3+half}"
    fi
}

# list_mutants FOLDER TOP: the netlist is made two-valued, so that the simulator and the prover read it alike.
# The pads get no mutant, since an inverter behind one would hide its high-Z.
list_mutants() {
    logged "$work/list.log" yosys -p "read_verilog $1/$2.v; hierarchy -libdir $1 -top $2
        proc; tribuf; prep -flatten; opt -full; chtype -map \$shiftx \$shift; setundef -zero
        rename -wire t:\$*dff*; write_rtlil $work/core.il
        mutate -list $MUTANTS -seed $SEED -o $work/mutants t:\$tribuf %n"
    builds "$work/control" || refuse "the netlist fails with no mutant; see $work/control*.log"
    : >"$work/fates"
    # shellcheck disable=SC2046  # a list of numbers
    weed_out write_netlist "$work/trial" $(living)
}

# The mutants that have no fate yet, as `NUMBER COMMAND`.
survivors() {
    awk 'FILENAME == ARGV[1] { gone[$1]; next } !(FNR in gone) { print FNR, $0 }' "$work/fates" "$work/mutants"
}

# living [NUMBER...]: the numbers of the survivors, or of those among the given ones.
living() {
    survivors | awk -v among="$*" 'among == "" || index(" " among " ", " " $1 " ") { print $1 }'
}

fated() {
    awk -v fate="$1" '$2 == fate' "$work/fates" | wc -l
}

# build_batch STEM NUMBER...: prints `STEM NUMBER...` for each group.
# shellcheck disable=SC2046  # lists of numbers
build_batch() {
    if ! builds "$@"; then
        weed_out builds "$@"
        builds "$1" $(living "${@:2}") || refuse "cannot build $1.v"
    fi
    living "${@:2}" | xargs -r -n "$group_size" echo "$1"
}

failed_scenario() {
    sed -n '/^FAIL /{s/^FAIL  *\([^ ,]*\).*/\1/p;q}' "$log"
}

# try_group STEM NUMBER...: a run that passes is long, and one serves a whole group. A mutant is killed only
# when it fails alone. Should two hide each other, both survive.
try_group() {
    local log verdict number scenario left=() half=$((($# - 1) / 2))
    simulate "$1" "${*:2}" "${run[@]}"
    [[ $verdict != passed ]] || return 0
    scenario=$(failed_scenario)
    if ((half == 0)); then
        if [[ $verdict == failed ]]; then echo "$2 $fate $scenario"; else echo "$2 unjudged $log"; fi
        return
    fi
    for number in "${@:2}"; do
        simulate "$1" "$number" "${run[@]/#--shard=*/--shard=1\/1}" --only "$scenario"
        if [[ $verdict == failed ]]; then echo "$number $fate $scenario"; else left+=("$number"); fi
    done
    if ((${#left[@]} == $# - 1)); then
        try_group "$1" "${left[@]:0:half}"
        try_group "$1" "${left[@]:half}"
    elif ((${#left[@]})); then
        try_group "$1" "${left[@]}"
    fi
}

# try_in_shards STEM NUMBER...: a group starts again after each kill, so a run in which many die is taken in
# `shards` pieces, and it starts only the piece again.
try_in_shards() {
    local shard whole=("${run[@]}") run numbers=("${@:2}")
    for ((shard = 1; shard <= shards && ${#numbers[@]}; shard++)); do
        run=("${whole[@]}")
        ((shards == 1)) || run+=("--shard=$shard/$shards")
        try_group "$1" "${numbers[@]}"
        mapfile -t numbers < <(living "${numbers[@]}")
    done
}

# play_round NAME FATE BATCH_SIZE GROUP_SIZE SHARDS BCSIM_ARGUMENT...: a survivor that fails the run gets that fate.
# A batch shares a build, which every mutant slows, and one on a clock most. A group shares a run.
play_round() {
    local stem=$work/$1 fate=$2 group_size=$4 shards=$5 run=("${@:6}") before
    before=$(living | wc -l)
    ((before)) || return 0
    echo "  $1: $before mutants (at $SECONDS s)" >&2
    survivors | awk -v stem="$stem" -v size="$3" '{
            kind = /-port [A-Z_]*CLK / ? "clocks" : "logic"
            batch = stem "-" kind int((count[kind]++) / size)
            numbers[batch] = numbers[batch] " " $1
        } END { for (batch in numbers) print batch numbers[batch] }' >"$stem.batches"
    in_parallel build_batch <"$stem.batches" >>"$stem.groups"
    in_parallel try_in_shards <"$stem.groups" >>"$work/fates"
    [[ $(living) ]] || check_control
}

# A survivor shows that the netlist itself passes a round. With none, it has to run.
check_control() {
    local log verdict
    simulate "$work/control" '' "${run[@]}"
    [[ $verdict == passed ]] || refuse "the netlist fails with no mutant; see $log"
}

# kill_by_default_run PROOF: the cheapest killers go first. The default run stays whole, since its last
# scenarios fill its holes.
kill_by_default_run() {
    play_round hello killed "$MUTANTS" 1 1 "vectors/$chip/hello.scn"
    play_round quick killed $((6 * GROUP)) "$GROUP" 8 --quick
    prove_survivors "$1"
    play_round default killed $((4 * GROUP)) "$GROUP" 1
}

# The rows that both parts begin with. The limit keeps a broken tool from emptying the sample.
sample_figures() {
    survivors >"$work/survivors"
    figure "mutants" "$(wc -l <"$work/mutants")" '>=' 300
    figure "could not be built" "$(fated unbuildable)" '<=' 15
    figure "proved equivalent" "$(fated equivalent)"
    figure "broke off their run" "$(fated unjudged)"
    figure "survived" "$(wc -l <"$work/survivors")"
    figure "killed by the default run" "$(fated killed)"
}
