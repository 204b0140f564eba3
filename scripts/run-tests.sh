#!/usr/bin/env bash
# Usage: run-tests.sh BUILD FILTER UNIT_SOURCE...
# Runs each unit test plain and under the sanitizers, and every tests/*_test.sh, JOBS at a time.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 2
build=$1 filter=$2
shift 2

export BCSIM logs=$build/test-logs
BCSIM=$(realpath "$build/bcsim")
rm -rf "$logs"
mkdir -p "$logs"

run_one() {
    local log=$logs/${1//\//_}.log start=$SECONDS
    if "$1" >"$log" 2>&1 && grep -Eq '^(ok |\[ +OK \])' "$log"; then
        printf 'ok    %s (%d s)\n' "$1" $((SECONDS - start))
    else
        grep -Eq '^not ok ' "$log" || echo "not ok $1" >>"$log"
        printf 'FAIL  %s\n%s\n' "$1" "$(grep -Ev '^(ok |\[ +(OK|RUN) +\])' "$log")"
    fi
}
export -f run_one

{
    find docs model rtl scripts tb -path '*/tests/*_test.sh' | sort
    for source in "$@"; do
        echo "$build/unit/${source%.c}"
        echo "$build/sanitize/unit/${source%.c}"
    done
} | grep -F -e "$filter" | xargs -r -P "${JOBS:-1}" -I {} bash -c 'run_one "$@"' run_one {}

passed=$(cat "$logs"/*.log | grep -Ec '^(ok |\[ +OK \])')
failed=$(cat "$logs"/*.log | grep -c '^not ok ')
echo "$passed passed, $failed failed"
((passed > 0 && failed == 0))
