#!/usr/bin/env bash
# A fault that lasts one cycle is caught on every output pin, and explains itself.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

# run_broken CHIP ARGUMENT...
run_broken() {
    local chip=$1 file files=()
    shift
    for file in "$ROOT"/rtl/*.v "$HERE"/broken/broken_{pads,"$chip"}.v; do
        files+=(--dut "$file")
    done
    "$BCSIM" run "${files[@]}" --chip "$chip" --top "broken_$chip" --level exact "$@"
}

# catches_each CHIP CYCLE OPEN_DRAIN_PADS PIN...
catches_each() {
    local chip=$1 cycle=$2 open_drain=$3 pad=0 pin
    shift 3
    echo "wait 302ms" >idle.scn
    expect_status 0 run_broken "$chip" idle.scn
    for pin in "$@"; do
        pin=${pin/[/\\[}
        expect_status 1 run_broken "$chip" idle.scn --plusarg +pad=$pad --plusarg +cycle="$cycle"
        expect_output "cycle $cycle: $pin is [0z], expected"
        if ((pad < open_drain)); then
            expect_status 1 run_broken "$chip" idle.scn --plusarg +pad=$pad --plusarg +cycle="$cycle" \
                --plusarg +high
            expect_output "cycle $cycle: $pin is 1, expected z"
        fi
        pad=$((pad + 1))
    done
}

test_bc7591_pins() {
    catches_each bc7591 276600 9 tx dig\[{0..7}\] dat clk
}

test_bc7595_pins() {
    catches_each bc7595 276510 15 tx dig\[{0..5}\] seg\[{0..7}\]
}

test_bct72328s_pins() {
    catches_each bct72328s 1000 1 dout gr\[{1..6}\] gr7_sg11 sg\[{1..10}\]
}

# por_n rises after 18 cycles and tick 0 is 4 later, so this is position 150 of the 28th slot.
test_a_mismatch_explains_itself() {
    local cycle=$((18 + 4 + 276480 + 27 * 1240 + 150))
    printf 'chip bc7591\nwait 330ms\nsend 1B 10\nwait 20ms\n' >'my test.scn'
    expect_status 1 run_broken bc7591 'my test.scn' --plusarg +pad=9 --plusarg +cycle=$cycle
    expect_output "mismatch at 336\.514[0-9]+ ms, cycle $cycle: dat is 0, expected 1" \
        'digit 3, position 150: shifting bit 4 of register 1B' 'last command: 1B 10: DIRECT_WT.*line 3' \
        'my test.scn:4' 'waveform: +bcsim-out/my test.vcd' '^0 passed, 1 failed$'
    grep -q '^#336514' 'bcsim-out/my test.vcd'
    local command
    command=$(sed -n 's/^ *reproduce: *//p' "$LAST_OUTPUT")
    expect_status 1 bash -c "$command"
    expect_output "cycle $cycle: dat is 0"
}

test_stored_vectors_catch_a_fault() {
    printf 'chip bc7591\nwait 302ms\n' >idle.scn
    expect_status 0 "$BCSIM" gen idle.scn -o out
    expect_status 1 run_broken bc7591 out/idle.vec --plusarg +pad=0 --plusarg +cycle=500 --plusarg +high
    expect_output 'cycle 500: tx is 1, expected z' 'in the power-up delay'
}

test_a_random_failure_is_shrunk() {
    expect_status 1 run_broken bct72328s --random 1 --seed 3 --plusarg +pad=2 --plusarg +cycle=3000
    expect_output 'shrunk to: +bcsim-out/bct72328s-random-3-1.scn'
    (($(grep -vc '^#' bcsim-out/bct72328s-random-3-1.scn) <= 4))
    expect_status 1 run_broken bct72328s bcsim-out/*.scn --plusarg +pad=2 --plusarg +cycle=3000
}

run_tests "$@"
