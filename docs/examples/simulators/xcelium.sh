#!/usr/bin/env bash
# bcsim run --sim ./xcelium.sh: Xcelium. UNTRIED: written from its documented options.
set -eu
step=$1
shift
case $step in
build) exec xrun -64bit -sv -elaborate -top bcsim_harness -f "$1" ;;
run) exec xrun -64bit -R -l "run-$$.log" "$@" ;;
esac
