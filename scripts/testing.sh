# shellcheck shell=bash
# Sourced by every *_test.sh, which defines functions named test_* and ends with `run_tests "$@"`.
# Each runs under `set -e` in an empty folder of its own. Name some as arguments to run only those.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
HERE=$(cd "$(dirname "$0")" && pwd)
BCSIM=${BCSIM:-$ROOT/build/bcsim}
export ROOT HERE BCSIM

fail() {
    echo "$*"
    [[ ! -f $LAST_OUTPUT ]] || tail -n 40 "$LAST_OUTPUT"
    exit 1
}

# expect_status STATUS COMMAND...: runs it, and keeps what it prints for expect_output.
expect_status() {
    local wanted=$1 status=0
    shift
    "$@" >"$LAST_OUTPUT" 2>&1 || status=$?
    ((status == wanted)) || fail "exit status $status, not $wanted, from: $*"
}

# expect_output PATTERN...: each extended regular expression matches a line.
expect_output() {
    local pattern
    for pattern in "$@"; do
        grep -Eaq -e "$pattern" "$LAST_OUTPUT" || fail "no line matches: $pattern"
    done
}

expect_no_output() {
    ! grep -Eaq -e "$1" "$LAST_OUTPUT" || fail "a line matches: $1"
}

expect_equal() {
    [[ $1 == "$2" ]] || fail "got '$1', expected '$2'"
}

run_tests() {
    local names=("$@") name folder status failed=0
    (($#)) || mapfile -t names < <(compgen -A function test_)
    for name in "${names[@]}"; do
        folder=$(mktemp -d)
        LAST_OUTPUT=$folder/last-output
        mkdir "$folder/work"
        (
            set -euo pipefail
            cd "$folder/work"
            "$name"
        ) >"$folder/log" 2>&1 </dev/null
        status=$?
        if ((status == 0)); then
            echo "ok $name"
        else
            echo "not ok $name"
            sed 's/^/    /' "$folder/log"
            failed=1
        fi
        rm -rf "$folder"
    done
    return "$failed"
}
