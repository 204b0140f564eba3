#!/usr/bin/env bash
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../testing.sh"

make_tree() {
    mkdir -p tb/{run/tests,live,core,chips/acme,sources/{a,b}} scripts vectors/acme7
    touch Makefile
    echo '#include "core/x.h"' >tb/run/job.c
    printf '#include "cli/x.h"\nacme7\n' >tb/run/tests/job_test.c
    echo acme7 >tb/chips/acme/acme7.c
    echo '#include "sources/b/b.h"' >tb/sources/a/a.c
    expect_status 0 "$ROOT/scripts/layers.sh"
}

test_an_include_from_above() {
    make_tree
    echo '#include "run/job.h"' >tb/core/x.h
    expect_status 1 "$ROOT/scripts/layers.sh"
    expect_output 'tb/core/x.h includes run/job.h, from a layer above'
}

test_a_cycle_within_a_layer() {
    make_tree
    echo '#include "sources/a/a.h"' >tb/sources/b/b.c
    expect_status 1 "$ROOT/scripts/layers.sh"
    expect_output 'in a ring: .*sources/a'
}

test_a_chip_named_elsewhere() {
    make_tree
    echo 'limit_ACME7=3' >scripts/limits.sh
    expect_status 1 "$ROOT/scripts/layers.sh"
    expect_output '^scripts/limits.sh:1:' 'only tb/chips may name a chip'
}

test_files_that_call_each_other() {
    make_tree
    mkdir objects
    echo 'void b(void); void a(void) { b(); }' | cc -c -x c -o objects/a.o -
    echo 'void b(void) {}' | cc -c -x c -o objects/b.o -
    expect_status 0 "$ROOT/scripts/layers.sh" objects
    echo 'void a(void); void b(void) { a(); }' | cc -c -x c -o objects/b.o -
    expect_status 1 "$ROOT/scripts/layers.sh" objects
    expect_output 'files call each other in a ring: .*objects/a.o'
}

run_tests "$@"
