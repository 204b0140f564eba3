#!/usr/bin/env bash
# bcsim run --sim ./icarus.sh: Icarus Verilog. With -N, $stop ends the run.
set -eu
step=$1
shift
case $step in
build) exec iverilog -g2012 -s bcsim_harness -o simulation -c "$1" ;;
run) exec vvp -N simulation "$@" ;;
esac
