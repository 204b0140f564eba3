#!/usr/bin/env bash
# bcsim run --sim ./xsim.sh: Vivado's xsim. UNTRIED: written from its documented options.
set -eu
step=$1
shift
case $step in
build)
    xvlog --sv -f "$1"
    exec xelab bcsim_harness --snapshot simulation
    ;;
run)
    # xsim writes into its snapshot, so each run takes a copy.
    mkdir "run-$$"
    trap 'cd .. && rm -rf "run-$$"' EXIT
    cd "run-$$"
    cp -R ../xsim.dir .
    options=()
    for plusarg in "$@"; do
        options+=(--testplusarg "${plusarg#+}")
    done
    xsim simulation --runall "${options[@]}"
    ;;
esac
