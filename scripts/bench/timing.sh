# shellcheck shell=bash
# How the benchmark times commands and prints its rows. The caller sets `work` and `chip`.
# shellcheck disable=SC2154

ROUNDS=${ROUNDS:-7} PATIENCE=${PATIENCE:-8}
declare -A wall cpu second_wall second_cpu memory instructions
short=0

# quietly COMMAND...: its output goes to the log, which is shown if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 && return
    tail -n 20 "$work/log" >&2
    echo "bench: this failed: $*" >&2
    exit 2
}

# Most virtual machines have no counter.
counter=()
if perf stat -x , -e instructions:u true 2>&1 | grep -q '^[0-9]'; then
    counter=(perf stat -x ',' -e instructions:u -o "$work/instructions")
fi

# time_once SIDE COMMAND...: prints `SIDE WALL CPU KILOBYTES INSTRUCTIONS`. Child processes count.
# shellcheck disable=SC2016  # the inner shell expands these
time_once() {
    local counted=0
    quietly "${counter[@]}" /usr/bin/time -f %M -o "$work/memory" bash -c \
        'TIMEFORMAT="%3R %3U %3S"; { time "$@" 2>&1; } 2>"$0"' "$work/seconds" "${@:2}"
    ((${#counter[@]} == 0)) || counted=$(awk -F , '/^[0-9]/ { sum += $1 } END { printf "%.0f", sum }' "$work/instructions")
    cp "$work/log" "$work/$1.log"
    awk -v side="$1" -v rest="$(<"$work/memory") $counted" '{ print side, $1, $2 + $3, rest }' "$work/seconds"
}

# least SIDE COLUMN RANK
least() {
    awk -v side="$1" -v column="$2" '$1 == side { print $column }' "$work/times" | sort -g | sed -n "$3p"
}

# compare COMMAND... -- COMMAND...: runs the two by turns, ROUNDS times or until PATIENCE seconds have
# gone, and keeps the least of each figure under `ours` and `theirs`. Their output is in SIDE.log.
compare() {
    local ours=() round until=$((SECONDS + PATIENCE))
    while [[ $1 != -- ]]; do
        ours+=("$1")
        shift
    done
    for ((round = 0; round == 0 || (round < ROUNDS && SECONDS < until); round++)); do
        time_once ours "${ours[@]}"
        time_once theirs "${@:2}"
    done >"$work/times"
    summarize
}

# shellcheck disable=SC2034  # `ratio` reads them by name
summarize() {
    local side
    for side in ours theirs; do
        wall[$side]=$(least $side 2 1) second_wall[$side]=$(least $side 2 2)
        cpu[$side]=$(least $side 3 1) second_cpu[$side]=$(least $side 3 2)
        memory[$side]=$(least $side 4 '$') instructions[$side]=$(least $side 5 1)
    done
}

# row NAME EXPRESSION RELATION TARGET DETAIL
# shellcheck disable=SC2034  # `short` is for the caller
row() {
    awk -v chip="$chip" -v name="$1" -v target="$3 $4" -v detail="$5" "BEGIN {
        value = $2; met = value $3 $4
        printf \"%-10s %-44s %7.2f  %-7s %-5s %s\\n\", chip, name, value, target, met ? \"ok\" : \"SHORT\", detail
        exit !met }" || short=1
}

# ratio cpu|wall NAME RELATION TARGET [FACTOR]: of the last comparison, as if theirs did FACTOR times the work.
# The noise is how far the second best run of a side lies above its best.
ratio() {
    local -n best=$1 next=second_$1
    local factor="(${5:-1})" detail
    detail=$(awk -v ours="${best[ours]}" -v theirs="${best[theirs]}" -v clock="$1" \
        -v next_ours="${next[ours]}" -v next_theirs="${next[theirs]}" \
        -v counted_ours="${instructions[ours]}" -v counted_theirs="${instructions[theirs]}" "BEGIN {
        printf \"%s %.3f s / %.3f s\", clock, ours, theirs * $factor
        noise = next_ours / ours > next_theirs / theirs ? next_ours / ours : next_theirs / theirs
        printf noise ? \", noise %.0f%%\" : \", one run\", 100 * (noise - 1)
        if (counted_theirs) printf \", instructions %.3f\", counted_ours / counted_theirs / $factor }")
    row "$2" "${best[ours]} / ${best[theirs]} / $factor" "$3" "$4" "$detail"
}

# growth NAME [FACTOR]: the two rows of a comparison in which ours is ten times the size of theirs.
growth() {
    ratio cpu "ten times the $1: time" '<=' 11 "${2:-1}"
    row "ten times the $1: MB" "${memory[ours]} / 1024" '<' 50 "$((memory[theirs] / 1024)) MB at the usual size"
}
