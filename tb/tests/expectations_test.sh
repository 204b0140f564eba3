#!/usr/bin/env bash
# Each kind of expectation, holding and failing.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

# judges SETUP RIGHT WRONG MESSAGE
judges() {
    printf '%b\n%s\n' "$1" "$2" >s.scn
    expect_status 0 "$BCSIM" run --sim model s.scn
    printf '%b\n%s\n' "$1" "$3" >s.scn
    expect_status 1 "$BCSIM" run --sim model s.scn
    expect_output "s.scn:$(wc -l <s.scn): $4" '^0 passed, 1 failed$'
}

readonly UART='chip bc7591\nwait 330ms'

test_leds() {
    judges "$UART\nsend 00 3F 81 09" 'expect leds 0 3F 6F 00' 'expect leds 0 -- 6E' \
        'register 01 shows 6F, expected 6E'
    judges "$UART" 'expect leds 0 00*32' 'expect leds 1F 80' 'register 1F shows 00, expected 80'
    judges 'chip bct72328s\nsend 03\nsend 60\nsend C2 01 04\nsend 8F' 'expect leds 0 0 401' \
        'expect leds 1 1' 'grid 1 \(GR2\) shows 401, expected 001'
}

test_extended() {
    judges 'chip bc7595\nboard scheme1\nwait 330ms\nDECODE_EXT 2' 'expect extended 0 ABDEG' \
        'expect extended 0 ABDE' 'extended digit 0 shows ABDEG, expected ABDE'
}

test_duty() {
    judges 'chip bct72328s\nsend C0 01\nsend 8A' 'expect duty 3.125% 3.125%' 'expect duty 4% 5%' \
        'the brightest LED is on for 3.125% of the frame'
}

test_tx() {
    local keys="$UART\npress 25 26\nwait 160ms"
    judges "$keys" 'expect tx 19 1A' 'expect tx 1A 19' 'tx gave 19 1A, expected 1A 19'
    judges "$keys" 'expect tx any-order 1A 19' 'expect tx any-order 1A 1A' 'tx gave.*19 is extra'
    judges "$keys\nexpect tx 19 1A" 'expect tx none' 'expect tx 19' 'tx gave nothing, expected 19'
    judges "$keys" 'expect tx 19..1A' 'expect tx 19' 'tx gave 19 1A, expected 19$'
}

test_dout() {
    judges 'chip bct72328s\nsend 88\npress 0\nwait 4 frames\nread 42 3' 'expect dout 01 00 00' \
        'expect dout 00 00 00' 'dout gave 01 00 00, expected 00 00 00'
}

test_each_chip_on_a_line_has_its_own() {
    printf '%b\n' 'chip bc7595\nchips 2\nwait 330ms\nselect 1\nsend 00 06\nexpect leds 0 00' \
        'on 1 expect leds 0 00' >s.scn
    expect_status 1 "$BCSIM" run --sim model s.scn
    expect_output '^pass +s, chip 0' '^FAIL +s, chip 1' 's.scn:7: register 00 shows 06'
}

test_the_datasheet_level_leaves_choices_out_and_counts_them() {
    printf '%b\n' "$UART\nreference expect tx 55" >marked.scn
    printf 'chip bc7591\nreference-only\nexpect tx 55\n' >whole.scn
    expect_status 1 "$BCSIM" run --sim model marked.scn whole.scn
    expect_output '^0 passed, 2 failed$'
    expect_status 0 "$BCSIM" run --sim model --level datasheet marked.scn whole.scn
    expect_output '1 scenario and 1 expectation$' '^1 passed, 0 failed$'
    expect_status 2 "$BCSIM" run --sim model --level datasheet whole.scn
    expect_output 'nothing was judged'
}

test_contention_is_reported() {
    printf 'chip bc7595\ndiodes none\nwait 330ms\nsend F1 01\npress 0 6\nwait 20ms\n' >s.scn
    expect_status 0 "$BCSIM" run --sim model s.scn
    expect_output 'warning: contention: key row 0'
    sed -i 's/diodes none/diodes all/' s.scn
    expect_status 0 "$BCSIM" run --sim model s.scn
    expect_no_output contention
}

run_tests "$@"
