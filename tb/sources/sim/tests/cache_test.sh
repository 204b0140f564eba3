#!/usr/bin/env bash
# Verilator's builds are kept, and a stale or broken one is never used.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

# The design passes idle.scn while LEVEL is z.
write_design() {
    export BCSIM_CACHE="$PWD/my cache" TMPDIR=$PWD/tmp
    mkdir tmp
    write_idle_scenario
    echo "\`define LEVEL 1'bz" >level.vh
    # shellcheck disable=SC2016 # the backquotes are Verilog's
    printf '`include "level.vh"\nmodule m(%s);\n  assign tx = rx ? `LEVEL : 0;\nendmodule\n' \
        "$BC7595_PORTS" >m.v
}

builds() {
    expect_status "$1" run_exact idle.scn --dut m.v
    expect_output '^building m with Verilator'
}

reuses() {
    expect_status "$1" run_exact idle.scn --dut m.v
    expect_no_output '^building'
}

test_two_runs_at_once_and_then_edits() {
    write_design
    run_exact idle.scn --dut m.v &
    run_exact idle.scn --dut m.v
    wait $!
    touch m.v
    reuses 0

    # Neither the size nor the time of a file tells that it changed.
    sed -i "s/'bz/'b1/" level.vh
    touch -d 2001-01-01 level.vh
    builds 1
    expect_output 'tx is 1, expected z'
    sed -i 's/rx ?/!rx ?/' m.v
    builds 1
    expect_output 'tx is 0, expected z'
    sed -i 's/!rx ?/rx ?/' m.v
    sed -i "s/'b1/'bz/" level.vh
    reuses 0

    truncate -s 1000 "$BCSIM_CACHE"/*.{so,tree}
    builds 0
    expect_equal "$(find tmp "$BCSIM_CACHE" -mindepth 1 ! -name 'bcsim-build-*' -o -name '*.partial')" ''
}

# The compiler stops bcsim when half of its output is written.
test_an_interrupted_build_leaves_nothing() {
    write_design
    cat >compiler <<END
#!/bin/sh
case "\$*" in
*unit.cpp*) [ ! -e "$PWD/pid" ] || { echo half >design.so; kill -TERM \$(cat "$PWD/pid"); exec sleep 60; } ;;
esac
exec g++ "\$@"
END
    chmod +x compiler
    export CXX=$PWD/compiler
    # shellcheck disable=SC2016 # the inner shell expands it
    expect_status 143 sh -c 'echo $$ >pid && exec "$BCSIM" run idle.scn --level exact --dut m.v'
    expect_equal "$(find tmp "$BCSIM_CACHE" -mindepth 1 ! -name '*.o' ! -name '*.tree')" ''
    rm pid
    builds 0
}

test_a_cache_that_cannot_be_made() {
    write_design
    BCSIM_CACHE=m.v/cache expect_status 2 run_exact idle.scn --dut m.v
    expect_output 'set BCSIM_CACHE to a folder'
}

run_tests "$@"
