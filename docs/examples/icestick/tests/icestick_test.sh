#!/usr/bin/env bash
# The command of docs/icestick.md gives the verdict that the page shows.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"

test_the_pages_command() {
    local words
    read -ra words < <(grep -m 1 '^    [$] bcsim ' "$ROOT/docs/icestick.md")
    cp -r "$ROOT/docs/examples" .
    cd examples/icestick
    expect_status 0 "$BCSIM" "${words[@]:2}" -j 1
    expect_output '^icestick_top has no reset pin' '^[0-9]{2} passed, 0 failed$'

    # With the PLL held in reset, nothing runs.
    sed -i "s/RESETB(1'b1)/RESETB(1'b0)/" icestick_top.v
    expect_status 1 "$BCSIM" run -f files.f --clock 2MHz --sim icarus --verdict-only \
        "$ROOT/vectors/bct72328s/hello.scn"
}

run_tests "$@"
