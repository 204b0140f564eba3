#!/usr/bin/env bash
# The FuseSoC core file keeps up with the RTL.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

test_it_lists_every_rtl_file_once_and_no_other() {
    cd "$ROOT/rtl" || exit
    diff -u --label rtl/bcsim.core --label 'rtl/*.v' \
        <(sed -n 's/^ *- \(.*\.v\)$/\1/p' bcsim.core | sort) <(printf '%s\n' ./*.v | cut -c 3- | sort)
}

run_tests "$@"
