#!/usr/bin/env bash
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../scripts/testing.sh"

# bc_counter is inside too many modules to draw.
test_the_block_diagrams_name_each_module_of_the_rtl_and_no_other() {
    expect_equal "$(cat "$ROOT"/docs/drawings/bc*.dot | grep -Eow 'bc[a-z0-9_]+' | sort -u | xargs)" \
        "$(basename -s .v "$ROOT"/rtl/*.v | grep -vx bc_counter | sort | xargs)"
}

run_tests "$@"
