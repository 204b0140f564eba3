# shellcheck shell=bash
# What the parts of the sign-off share. A part, `PART.sh CHIP`, runs from the top of the source tree and
# prints its figures as rows of `NAME VALUE TARGET ok|short`, parted by tabs. The rest goes to stderr.

BCSIM=${BCSIM:-build/bcsim}
JOBS=${JOBS:-$(nproc)}

refuse() {
    echo "$(basename "$0" .sh): $*" >&2
    exit 2
}

# begin_part ARGUMENT...: sets `chip`, and `work` to an empty folder.
begin_part() {
    (($# == 1)) || refuse "usage: $0 CHIP"
    [[ $1 =~ ^[a-z0-9]+$ && -f rtl/$1.v ]] || refuse "no chip '$1'"
    [[ $JOBS =~ ^[1-9][0-9]*$ ]] || refuse "JOBS is '$JOBS', which is no count"
    chip=$1
    work=${BUILD:-build}/signoff/$(basename "$0" .sh)/$chip
    rm -rf "$work"
    mkdir -p "$work"
}

# logged LOG COMMAND...: runs a tool quietly. If it fails, shows the end of its log and exits with 2.
logged() {
    local log=$1
    shift
    "$@" >"$log" 2>&1 && return
    tail -n 15 "$log" >&2
    refuse "$1 failed; see $log"
}

# judged LOG BCSIM_ARGUMENT...: runs bcsim quietly, and sets `passed` and `failed`.
judged() {
    local log=$1 status=0
    shift
    "$BCSIM" "$@" >"$log" 2>&1 || status=$?
    # shellcheck disable=SC2034  # for the caller
    read -r passed _ failed _ < <(grep -E '^[0-9]+ passed, [0-9]+ failed$' "$log") || status=2
    ((status <= 1)) || { tail -n 15 "$log" >&2 && refuse "bcsim failed; see $log"; }
}

# figure NAME VALUE ['<='|'>=' LIMIT]: prints one row. A missing value is short.
figure() {
    awk -v name="$1" -v value="$2" -v op="${3:-}" -v limit="${4:-}" 'BEGIN {
        ok = value ~ /^[0-9]+(\.[0-9]+)?$/ && (op == "" || (op == "<=" ? value <= limit : value >= limit))
        printf "%s\t%s\t%s\t%s\n", name, value, op == "" ? "-" : op " " limit, ok ? "ok" : "short"
    }'
}

# all_of NAME COUNT TOTAL: none of none proves nothing, and is short.
all_of() {
    local verdict=short
    if (($2 == $3 && $3 > 0)); then verdict=ok; fi
    printf '%s\t%s/%s\tall\t%s\n' "$1" "$2" "$3" "$verdict"
}

# percent PART WHOLE: rounded down, so that rounding never meets a target.
percent() {
    (($2 == 0)) || echo "$(($1 * 100 / $2)).$(($1 * 1000 / $2 % 10))"
}

# in_parallel FUNCTION: calls it with the words of each line of stdin, JOBS at a time.
in_parallel() {
    local words started=0
    : >"$work/finished"
    while read -ra words; do
        while (($(jobs -pr | wc -l) >= JOBS)); do wait -n || true; done
        {
            "$1" "${words[@]}"
            echo >>"$work/finished"
        } </dev/null &
        ((++started))
    done
    wait
    (($(wc -l <"$work/finished") == started)) || refuse "a step broke off"
}

# once FUNCTION: calls it unless that is done for another chip of this run of signoff.sh, and then waits for that.
once() {
    local mark=${DONE_STEPS:-$work}/$1
    {
        flock 9
        [[ -e $mark ]] || "$1"
        touch "$mark"
    } 9>"$mark.lock"
}
