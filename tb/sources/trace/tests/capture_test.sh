#!/usr/bin/env bash
# `bcsim check` on what a logic analyser records: a late start, few pins, and no high-Z.
# shellcheck source=tb/sources/trace/tests/traces.sh
source "$(dirname "$0")/traces.sh"

# as_session VCD SESSION NANOSECONDS: sigrok samples it with that period.
as_session() {
    sigrok-cli -I "vcd:downsample=$3" -i "$1" -o "$2"
}

# judged_as_a_session CHIP FROM NANOSECONDS PATTERN...
judged_as_a_session() {
    local chip=$1 from=$2 period=$3
    shift 3
    record "$chip" run.vcd
    capture run.vcd pins="$(pins_of "$chip")" analyser=1 from="$from" >capture.vcd
    as_session capture.vcd capture.sr "$period"
    expect_status 0 "$BCSIM" check capture.sr --chip "$chip"
    expect_output '^the trace lacks por_n$' 'key 9 pressed$' 'picture +pass' \
        'open-drain +not exercised +- +no high-Z in the trace' "$@"
}

test_bc7591_session() {
    judged_as_a_session bc7591 331234 250 'DECODE_WT 01 01' 'scan-rate +pass' 'tx-bit-time +pass' \
        'power-up-quiet +not exercised +- +no por_n in the trace'
}

test_a_stuck_output_is_named() {
    printf '%s\n' 'Time [s],rx,tx,dig0,dig5' 0,1,1,1,0 0.001,1,1,0,0 0.002,1,1,1,0 >stuck.csv
    expect_status 2 "$BCSIM" check stuck.csv --chip bc7595 --require-all
    expect_output '^warning: these outputs never change: tx dig\[5\]$'
}

test_bc7595_session() {
    judged_as_a_session bc7595 331234 1000 'DECODE_WT 01 01' 'scan-rate +pass' 'one-digit +pass'
}

test_bct72328s_session() {
    judged_as_a_session bct72328s 500 250 'DISPLAY_CONTROL 0F' 'pulse-width +pass' 'dout-edge +pass'
}

test_disabled_and_analogue_channels_are_passed_over() {
    record bc7595 run.vcd
    capture run.vcd pins='rx tx dig' analyser=1 from=331234 >capture.vcd
    as_session capture.vcd all.sr 1000
    sigrok-cli -i all.sr -C TX,DIG3,DIG0 -o some.sr
    expect_status 0 "$BCSIM" check some.sr --chip bc7595
    expect_output 'key 9 pressed$' 'tx-frame +pass' 'lacks por_n rx '

    # The demo's incremental pattern counts up, so D0 turns over every 5 us.
    sigrok-cli -d demo -g Logic -c pattern=incremental -C D0,A0 --samples 400 -o mixed.sr
    printf '%s\n' 'chip bc7595' 'wait 330ms' 'replay mixed.sr rx=D0 scale 20.8' >replay.scn
    expect_status 0 "$BCSIM" run replay.scn --sim model -vv
    expect_output 'host byte 55'
}

test_csv_in_any_container() {
    local file
    record bc7595 run.vcd
    capture run.vcd pins="$(pins_of bc7595)" analyser=1 from=331234 >capture.vcd
    as_session capture.vcd capture.sr 4000
    expect_status 0 "$BCSIM" check capture.sr --chip bc7595
    expect_output 'key 9 pressed$' 'picture +pass'
    cp "$LAST_OUTPUT" verdict
    sigrok-cli -i capture.sr -O csv >capture.csv
    gzip -k capture.csv
    tr , '\t' <capture.csv | iconv -t UTF-16 >unicode.txt
    cp capture.vcd vcd.txt
    for file in capture.csv capture.csv.gz unicode.txt; do
        expect_status 0 "$BCSIM" check "$file" --chip bc7595
        diff verdict "$LAST_OUTPUT"
    done
    expect_status 0 "$BCSIM" check vcd.txt --chip bc7595
    head -c -200 capture.csv.gz >short.csv.gz
    expect_status 2 "$BCSIM" check short.csv.gz --chip bc7595
    expect_output 'gzip cannot read it'
}

test_a_spike_is_a_warning_unless_the_filter_is_off() {
    printf '%s\n' 'Time [s],tx' 0.000000000,1 0.050000000,0 0.050000042,1 0.060000000,0 0.060937500,1 \
        0.100000000,1 >spike.csv
    expect_status 0 "$BCSIM" check spike.csv --chip bc7591
    expect_output 'its times fit 24 MHz' '50\.000000 ms +warning: a spike of 42 ns on tx' 'tx-frame +pass'
    expect_status 1 "$BCSIM" check spike.csv --chip bc7591 --spike-filter off
    expect_output 'tx-frame +FAIL'
}

test_a_violation_shows_in_a_session() {
    record bc7595 run.vcd
    sed 's/^b00000110 /b00000111 /' run.vcd >edited.vcd
    capture edited.vcd pins="$(pins_of bc7595)" analyser=1 from=331234 >capture.vcd
    as_session capture.vcd capture.sr 1000
    expect_status 1 "$BCSIM" check capture.sr --chip bc7595
    expect_output 'register 01 shows 07, expected 06'
}

test_a_slow_analyser_is_not_the_chips_fault() {
    record bc7591 run.vcd
    capture run.vcd pins="$(pins_of bc7591)" analyser=1 from=331234 >capture.vcd
    as_session capture.vcd capture.sr 2000
    expect_status 0 "$BCSIM" check capture.sr --chip bc7591
    expect_output 'picture +not exercised +- +clk is sampled too slowly' 'scan-rate +pass'
    expect_no_output 'whole frame'
}

# starts_anywhere CHIP FIRST STEP LAST: times in microseconds.
starts_anywhere() {
    local chip=$1 from analyser
    record "$chip" run.vcd
    for from in $(seq "$2" "$3" "$4"); do
        for analyser in 0 1; do
            capture run.vcd pins="$(pins_of "$chip")" analyser=$analyser from="$from" >"from-$from.vcd"
            expect_status 0 "$BCSIM" check "from-$from.vcd" --chip "$chip"
        done
    done
}

test_bc7591_starts_anywhere() {
    starts_anywhere bc7591 345050 710 349500
    starts_anywhere bc7591 599000 2130 612000
}

test_bc7595_starts_anywhere() {
    starts_anywhere bc7595 344900 170 349500
    starts_anywhere bc7595 599000 530 612000
}

test_bct72328s_starts_anywhere() {
    starts_anywhere bct72328s 990 53 2600
    starts_anywhere bct72328s 21000 730 30000
}

test_any_pin_may_be_missing() {
    local chip pin pins
    for chip in bc7591 bc7595 bct72328s; do
        record "$chip" run.vcd
        pins=" $(pins_of "$chip") "
        for pin in $pins; do
            capture run.vcd pins="${pins/ $pin / }" >capture.vcd
            expect_status 0 "$BCSIM" check capture.vcd --chip "$chip"
            expect_output "^the trace lacks por_n $pin(\[.*\])?$"
        done
    done
}

test_power_on_says_nothing_without_the_hosts_pins() {
    record bct72328s run.vcd
    capture run.vcd pins='por_n sg gr gr7_sg11' >capture.vcd
    expect_status 0 "$BCSIM" check capture.vcd --chip bct72328s
    expect_output 'defaults +not exercised' 'one-grid +pass'
}

test_two_states_earn_no_pass_for_having_no_x() {
    record bc7595 run.vcd
    capture run.vcd pins=dig analyser=1 from=331000 to=332000 >capture.vcd
    expect_status 2 "$BCSIM" check capture.vcd --chip bc7595
    expect_output 'known-outputs +not exercised +- +the trace has only two states'
}

test_a_start_in_a_high_bit_makes_up_no_command() {
    printf '%s\n' 'chip bc7595' 'wait 330ms' 'send F1 FF F2 82 31 0F' 'wait 100ms' >burst.scn
    expect_status 0 "$BCSIM" run burst.scn --sim model --wave run.vcd
    capture run.vcd pins="$(pins_of bc7595)" analyser=1 from=330185 >capture.vcd
    expect_status 0 "$BCSIM" check capture.vcd --chip bc7595
}

test_a_held_key_is_no_fast_scan() {
    printf '%s\n' 'chip bc7595' 'wait 330ms' 'WRITE_ALL FF' 'wait 300ms' 'press 7' 'wait 110ms' >held.scn
    expect_status 0 "$BCSIM" run held.scn --sim model --wave run.vcd
    capture run.vcd pins='rx dig' analyser=1 from=320000 >capture.vcd
    expect_status 0 "$BCSIM" check capture.vcd --chip bc7595
    expect_output 'scan-rate +pass +98\.'
}

test_missing_segments_are_not_drawn_as_dark() {
    record bc7595 run.vcd
    capture run.vcd pins='rx tx dig' >capture.vcd
    expect_status 0 "$BCSIM" check capture.vcd --chip bc7595
    expect_output 'picture +not exercised +- +not all of seg in the trace' 'scan-rate +pass'
    expect_no_output 'whole frame'
}

test_eight_channels_by_number() {
    record bc7591 run.vcd
    capture run.vcd pins="$(pins_of bc7591)" analyser=1 from=331234 |
        sed -E '/^.var/{s/ RX / D0 /; s/ TX / D1 /; s/ DAT / D2 /; s/ CLK / D3 /
            s/ DIG0 / D4 /; s/ DIG1 / D5 /; s/ DIG2 / D6 /; s/ DIG3 / D7 /}
            /^.var.* (DIG|R)[0-9] |^[01](r[1-4]|dig[1-4])$/d' >capture.vcd
    as_session capture.vcd capture.sr 250
    expect_status 2 "$BCSIM" check capture.sr --chip bc7591
    expect_output 'found no pin' ': D0 D1 D7 D6 D5 D4 D2 D3$'
    expect_status 0 "$BCSIM" check capture.sr --chip bc7591 --board digits8 \
        --map rx=D0,tx=D1,dat=D2,clk=D3 --map 'dig[3:0]=D7,D6,D5,D4'
    expect_output '^the trace lacks por_n r\[3:0\] dig\[4\] dig\[5\] dig\[6\] dig\[7\]$' 'picture +pass' \
        '^the last whole frame, as far as the trace has its pins:$' '^ +\|_\|   \| *$' \
        "key-response +not exercised +- +the trace doesn't show what the keys did"
}

run_tests "$@"
