# shellcheck shell=bash
# What the two mutation parts share: Yosys's mutants of a design, and rounds of runs that kill them.
# Call these from the top of the source tree, after figures.sh. The caller sets LEVEL and QUIET_REGISTERS, and
# defines `use_netlist FILE`, which sets `design` to bcsim's options for a netlist.
# In `work`, line N of `mutants` makes mutant N, and `fates` gets the lines `N FATE [DETAIL]`.
# shellcheck disable=SC2154

readonly MUTANTS=${MUTANTS:-300} SEED=${SEED:-1} GROUP=${GROUP:-96}
left_out=-fill- # a pattern for the scenarios that no round plays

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
    "$BCSIM" run "${@:3}" "${design[@]}" --seed "$SEED" -v --fail-fast --verdict-only --timeout 600 -j 1 \
        >"$log" 2>&1 || status=$?
    # One scenario need not move an output.
    if ((status == 0)) || grep -q '^FAIL  the design ' "$log"; then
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
    : >"$work/fates"
    : >"$work/played"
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
        builds "$1" || refuse "the netlist fails with no mutant; see $1*.log"
        weed_out builds "$@"
        builds "$1" $(living "${@:2}") || refuse "cannot build $1.v"
    fi
    living "${@:2}" | xargs -r -n "$group_size" echo "$1"
}

# find_culprits SCENARIO STEM NUMBER...: they have just failed it together, and halving finds those that fail
# it alone. If the first half passes, the second needs no run as a whole.
find_culprits() {
    local half=$((($# - 2) / 2))
    local first=("${@:3:half}") second=("${@:3+half}")
    if ((half == 0)); then
        if [[ $verdict == failed ]]; then echo "$3 $fate $1"; else echo "$3 unjudged $log"; fi
        return
    fi
    simulate "$2" "${first[*]}" "${run[@]}" --only "$1"
    if [[ $verdict != passed ]]; then
        find_culprits "$1" "$2" "${first[@]}"
    elif ((${#second[@]} > 1)); then
        find_culprits "$1" "$2" "${second[@]}"
        return
    fi
    simulate "$2" "${second[*]}" "${run[@]}" --only "$1"
    [[ $verdict == passed ]] || find_culprits "$1" "$2" "${second[@]}"
}

# Of the scenarios in the log. One for several chips has a line for each.
count_passed() {
    awk '/^(pass|FAIL|ERROR) / { sub(/,$/, "", $2); passed[$2] = $1 == "pass" }
        END { for (name in passed) count += passed[name]; print count + 0 }' "$log"
}

# try_group STEM NUMBER...: plays each of `scenarios` once for the whole group, since a run that passes is the
# costly one. A mutant is killed only when it fails alone. Should two hide each other, both survive.
try_group() {
    local log verdict scenarios=("${scenarios[@]}") numbers=("${@:2}") before at
    while ((${#scenarios[@]} && ${#numbers[@]})); do
        simulate "$1" "${numbers[*]}" "${run[@]}" "${scenarios[@]/#/--only=}"
        [[ $verdict != passed ]] || return 0
        at=$(count_passed)
        ((at < ${#scenarios[@]})) || at=$((${#scenarios[@]} - 1))
        before=${#numbers[@]}
        find_culprits "${scenarios[at]}" "$1" "${numbers[@]}"
        mapfile -t numbers < <(living "${numbers[@]}")
        scenarios=("${scenarios[@]:at+1}")
        if ((${#numbers[@]} == before)); then
            # Some fail only together, and would do so again and again.
            try_group "$1" "${numbers[@]:0:before/2}"
            try_group "$1" "${numbers[@]:before/2}"
            return
        fi
    done
}

# list_scenarios BCSIM_ARGUMENT...: the names in that run, in its order, without the written ones already played.
list_scenarios() {
    logged "$work/names.log" "$BCSIM" run --chip "$chip" --sim model --level "$LEVEL" --seed "$SEED" -v -j 1 "$@"
    awk -v left_out="$left_out" 'FILENAME == ARGV[1] { seen[$1]; next } { sub(/,$/, "", $2) }
        $1 == "pass" && $2 !~ left_out && !($2 in seen) { seen[$2]; print $2 }' "$work/played" "$work/names.log"
}

# play_round NAME FATE GROUP_SIZE CHOICE BCSIM_ARGUMENT...: a survivor that fails a scenario gets that fate.
# CHOICE is one more argument, which picks among the run's scenarios.
# A mutant on a clock slows its build most, so those get one of their own unless that means another group.
play_round() {
    local stem=$work/$1 fate=$2 group_size=$3 run=("${@:5}") scenarios before name
    before=$(living | wc -l)
    ((before)) || return 0
    echo "$1: $before mutants (at $SECONDS s)" >&2
    list_scenarios "${@:4}" >"$stem.names"
    mapfile -t scenarios <"$stem.names"
    survivors | awk -v stem="$work/netlist" -v apart=$((before > group_size)) '{
            batch = stem (apart && /-port [A-Z_]*CLK / ? "-clocks" : "")
            numbers[batch] = numbers[batch] " " $1
        } END { for (batch in numbers) print batch numbers[batch] }' >"$stem.batches"
    in_parallel build_batch <"$stem.batches" >>"$stem.groups"
    in_parallel try_group <"$stem.groups" >>"$work/fates"
    [[ $(living) ]] || check_control "$(sed 's/ .*//;q' "$stem.batches")"
    for name in "${scenarios[@]}"; do [[ ! -f vectors/$name.scn ]] || echo "$name"; done >>"$work/played"
}

# check_control STEM: a survivor shows that the netlist itself passes a round. With none, it has to run.
check_control() {
    local log verdict
    simulate "$1" '' "${run[@]}" "${scenarios[@]/#/--only=}"
    [[ $verdict == passed ]] || refuse "the netlist fails with no mutant; see $log"
}

# kill_by_default_run PROOF: the cheapest killers go first.
kill_by_default_run() {
    play_round hello killed 1 "--only=$chip/hello" --quick
    play_round written killed "$GROUP" '--only=*' --quick
    prove_survivors "$1"
    play_round generated killed "$GROUP" '--only=*'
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
