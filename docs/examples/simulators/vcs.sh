#!/usr/bin/env bash
# bcsim run --sim ./vcs.sh: VCS. UNTRIED: written from its documented options.
set -eu
step=$1
shift
case $step in
build) exec vcs -full64 -sverilog -top bcsim_harness -o simv -f "$1" ;;
run) exec ./simv "$@" ;;
esac
