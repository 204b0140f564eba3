#!/usr/bin/env bash
# need.sh on a mock system, whose PATH has no simulator and whose apt-get only takes notes.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../testing.sh"

need() {
    PATH=$PWD/bin "$ROOT/scripts/need.sh" "$@"
}

make_system() {
    local program
    mkdir bin
    for program in bash env uname true; do
        ln -s "$(type -P $program)" bin/
    done
    printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
    printf '#!/bin/sh\necho "$*" >>apt.log\n' >bin/apt-get
    chmod +x bin/sudo bin/apt-get
}

test_it_names_and_installs_only_what_is_missing() {
    make_system
    ln -s true bin/g++
    INSTALL_DEPS=1 expect_status 0 need verilator icarus
    expect_output 'packages: verilator iverilog '
    grep -q '^install .* verilator iverilog$' apt.log
}

test_it_can_be_turned_off() {
    make_system
    INSTALL_DEPS=0 expect_status 2 need icarus
    expect_output 'Please install.*iverilog'
    [[ ! -e apt.log ]]
}

test_without_apt_it_says_what_to_install() {
    make_system
    rm bin/apt-get
    INSTALL_DEPS=1 expect_status 2 need gtkwave
    expect_output 'Please install.*gtkwave'
}

run_tests "$@"
