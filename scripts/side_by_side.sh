# shellcheck shell=bash
# side_by_side FUNCTION WORD...: calls it with each word, all at once. It returns when all have ended, or when one
# has failed and the rest are stopped, so the caller must look at what they have left. It takes the EXIT trap.

stop_jobs() {
    local group
    for group in $(jobs -p); do kill -- "-$group" 2>/dev/null || true; done
    wait 2>/dev/null
}

side_by_side() {
    local word
    trap stop_jobs EXIT
    # Each gets a process group, by which all that it has started is stopped.
    set -m
    for word in "${@:2}"; do "$1" "$word" </dev/null & done
    set +m
    while wait -n; do :; done
    stop_jobs
}
