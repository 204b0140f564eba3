#!/usr/bin/env bash
# bcsim run --sim ./questa.sh: Questa. UNTRIED: written from its documented options.
# With -mfcu, macros carry over from one file to the next.
set -eu
step=$1
shift
case $step in
build)
    vlib work
    vlog -sv -mfcu -f "$1"
    exec vopt bcsim_harness -o simulation
    ;;
run) exec vsim -batch -logfile "run-$$.log" -wlf "run-$$.wlf" -do 'run -all; quit -f' simulation "$@" ;;
esac
