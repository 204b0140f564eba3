# shellcheck shell=bash
# How the benchmark times commands and prints its rows. The caller sets `build`, `work` and `chip`.
# shellcheck disable=SC2154

ROUNDS=${ROUNDS:-2}
short=0

# quietly COMMAND...: its output goes to the log, which is shown if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 && return
    tail -n 20 "$work/log" >&2
    echo "bench: this failed: $*" >&2
    exit 2
}

# compare COMMAND... -- COMMAND...: times ours and theirs by turns.
# Their output is in ours.log and theirs.log.
compare() {
    local ours=()
    while [[ $1 != -- ]]; do ours+=("$1") && shift; done
    "$build/by_turns" "$ROUNDS" "$work/ours.log" "${ours[@]}" -- "$work/theirs.log" "${@:2}" >"$work/times"
}

# measured wall|cpu: prints `OURS THEIRS SPREAD` for the last comparison: the seconds of its median round, and
# how many percent lie between the ratios of its rounds, or - if it had only one.
# Theirs is always CPU time, which leaves out the cost of its short turns.
measured() {
    awk -v at="$([[ $1 == wall ]] && echo 1 || echo 2)" '{ print $at / $5, $at, $5 }' "$work/times" |
        sort -g | awk '{ ratio[NR] = $1; seconds[NR] = $2 " " $3 }
            END { print seconds[int(NR / 2) + 1], (NR > 1 ? 100 * (ratio[NR] / ratio[1] - 1) : "-") }'
}

# instructions COMMAND...: prints the highest count of its processes. That of a fork includes its parent's until then.
instructions() {
    quietly valgrind --tool=cachegrind --cache-sim=no --cachegrind-out-file=/dev/null "$@"
    sed -n 's/^==[0-9]*== I *refs: *//p' "$work/log" | tr -d , | sort -n | tail -n 1 | grep . ||
        { echo "bench: Valgrind gave no count for $*" >&2 && exit 2; }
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
ratio() {
    local factor="(${5:-1})" ours theirs spread detail
    read -r ours theirs spread < <(measured "$1")
    detail=$(awk "BEGIN { printf \"$1 %.3f s / %.3f s\", $ours, $theirs * $factor }")
    [[ $spread == - ]] || detail+=$(printf ', spread %.1f%%' "$spread")
    row "$2" "$ours / $theirs / $factor" "$3" "$4" "$detail"
}

# growth NAME [FACTOR]: the two rows of a comparison in which ours is ten times the size of theirs.
growth() {
    local large usual
    ratio cpu "ten times the $1: time" '<=' 11 "${2:-1}"
    read -r _ _ large _ _ usual < <(sort -k 3,3nr "$work/times")
    row "ten times the $1: MB" "$large / 1024" '<' 50 "$((usual / 1024)) MB at the usual size"
}
