#!/usr/bin/env bash
# bcsim run --sim ./verilator.sh: Verilator's own timing, which runs delays.
set -eu
step=$1
shift
case $step in
build)
    exec verilator --binary --assert -Wno-fatal -CFLAGS -std=c++20 --top-module bcsim_harness -f "$1"
    ;;
run) exec obj_dir/Vbcsim_harness "$@" ;;
esac
