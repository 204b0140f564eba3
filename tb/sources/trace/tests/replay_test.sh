#!/usr/bin/env bash
# The `replay` statement plays recordings into the host's pins.
# shellcheck source=tb/sources/trace/tests/traces.sh
source "$(dirname "$0")/traces.sh"

# uart_vcd BAUD BYTE...: prints 8N1 on the signal `line`, which starts as high-Z.
uart_vcd() {
    local baud=$1 byte bit frame slot=2
    shift
    cat <<'END'
$timescale 1 ns $end
$scope module analyser $end
$var wire 1 ! line $end
$upscope $end
$enddefinitions $end
#0
z!
END
    for byte in "$@"; do
        frame=$((0x$byte << 1 | 1 << 9))
        for bit in {0..9}; do
            printf '#%d\n%d!\n' $((slot++ * 1000000000 / baud)) $((frame >> bit & 1))
        done
    done
    echo "#$((slot * 1000000000 / baud))"
}

# replays STATUS WORDS: `replay WORDS` must light "0" and "1".
replays() {
    printf '%s\n' 'chip bc7595' 'wait 330ms' "replay $2" 'wait 25ms' 'expect leds 0 3F 06' >replay.scn
    expect_status "$1" "$BCSIM" run replay.scn --sim model -vv
}

test_each_format_plays() {
    local file
    uart_vcd 9600 00 3F 81 01 >host.vcd
    vcd2fst host.vcd host.fst
    sed 's/^z!/1!/' host.vcd >two-state.vcd
    sigrok-cli -I vcd:downsample=1000 -i two-state.vcd -o host.sr
    sigrok-cli -i host.sr -O csv >host.csv
    for file in host.vcd host.fst host.sr host.csv; do
        replays 0 "$file rx=line"
        expect_equal "$(sed -n 's/.*host byte //p' "$LAST_OUTPUT" | xargs)" '00 3F 81 01'
    done
}

test_playing_nothing_is_told() {
    uart_vcd 9600 >idle.vcd
    replays 1 'idle.vcd rx=line'
    expect_output 'warning: .*the replay plays nothing: idle\.vcd has no edge for rx'
    uart_vcd 9600 00 3F 81 01 >host.vcd
    replays 0 'host.vcd rx=line'
    expect_no_output 'plays nothing'
}

test_a_spike_is_played_and_told() {
    printf '%s\n' '; Samplerate: 1 MHz' 'Time [us],line' 0,1 50,0 51,1 90,1 >spike.csv
    printf '%s\n' 'chip bc7595' 'wait 1ms' 'replay spike.csv rx=line' >replay.scn
    expect_status 0 "$BCSIM" run replay.scn --sim model --wave replay.vcd
    expect_output 'spike\.csv, at 0\.050000 ms: a spike of 1 us on rx is left in'
    grep -qx '#1051000' replay.vcd
}

test_a_scale_changes_the_baud_rate() {
    uart_vcd 115200 00 3F 81 01 >fast.vcd
    uart_vcd 4800 00 3F 81 01 >slow.vcd
    replays 0 'fast.vcd rx=line scale 12'
    replays 0 'slow.vcd rx=line scale 0.5'
    replays 1 'fast.vcd rx=line'
    replays 1 'slow.vcd rx=line'
}

test_the_path_is_relative_to_the_scenario() {
    mkdir 'my captures'
    uart_vcd 9600 F1 5A >'my captures/all on.vcd'
    printf '%s\n' 'chip bc7591' 'wait 330ms' 'replay "all on.vcd" rx=analyser.line' 'wait 25ms' \
        'expect leds 0 5A*32' >'my captures/replay.scn'
    expect_status 0 "$BCSIM" run 'my captures/replay.scn' --sim model
}

test_three_wires_play_into_bct72328s() {
    record bct72328s run.vcd
    capture run.vcd pins='stb clk din' analyser=1 to=5000 >host.vcd
    printf '%s\n' 'chip bct72328s' 'replay host.vcd stb=STB clk=CLK din=DIN' 'wait 2 frames' \
        'expect leds 0 3F 06 00' >replay.scn
    expect_status 0 "$BCSIM" run replay.scn --sim model
}

test_mistakes_name_the_line_and_the_cause() {
    uart_vcd 9600 00 3F 81 01 >host.vcd
    replays 2 'host.vcd rx=lime'
    expect_output "replay\.scn:3: .*no signal 'lime' for rx" '^ +analyser: line$'
    replays 2 'host.vcd tx=line'
    expect_output "replay\.scn:3: .*tx is not one of the host's pins"
    replays 2 'absent.vcd rx=line'
    expect_output 'replay\.scn:3: .*absent\.vcd: No such file'
    replays 2 'host.vcd rx=line scale 0'
    expect_output 'replay\.scn:3: .*scale'
    echo '#4000000000000' >>host.vcd
    replays 2 'host.vcd rx=line'
    expect_output 'replay\.scn:3: .*lasts longer than'
}

run_tests "$@"
