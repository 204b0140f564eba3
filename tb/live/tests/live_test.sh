#!/usr/bin/env bash
# bcsim live, with this script as the host software. Waits are generous, and nothing is timed.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../scripts/testing.sh"

eventually() {
    local tries
    for ((tries = 0; tries < 1200; tries++)); do
        ! "$@" || return 0
        sleep 0.05
    done
    fail "never true: $*"
}

logs() {
    eventually grep -Eaq -e "$1" "$LAST_OUTPUT"
}

# Starts it in the background, with descriptor 4 as its standard input.
start() {
    rm -f input
    mkfifo input
    exec 4<>input
    "$@" <input >"$LAST_OUTPUT" 2>&1 &
    board=$!
    trap 'kill "$board" 2>/dev/null || true' EXIT
    eventually test -c port
}

start_board() {
    start "$BCSIM" live --link port "$@"
}

expect_end() {
    local status=0
    wait "$board" || status=$?
    ((status == 0)) || fail "exit status $status"
    [[ ! -L port ]] || fail "the link is still there"
}

quit() {
    echo quit >&4
    expect_end
}

expect_reply() {
    expect_equal "$(timeout 60 dd bs=1 count=$# status=none <&3 | od -An -tx1 | xargs)" "$*"
}

test_commands_light_the_panel_and_keys_come_back() {
    start_board --chip bc7595
    exec 3<>port
    # 0A, 0D, 03 and 11 are what a port that wasn't raw would change or swallow.
    printf '\x05\x0a\x04\x0d\x03\x03\x02\x11\x80\x07\xe5\x00\xff\xff' >&3
    expect_reply 00
    printf '%s\n' 'tap 13' 'tap 3' 'tap 17' 'press 48' 'prss 1' >&4
    expect_reply 0d 8d 03 83 11 91
    quit
    expect_output '05 0A: DIRECT_WT' '04 0D: DIRECT_WT' '03 03: DIRECT_WT' 'key 13 pressed' \
        'warning: .*E5 00.* undefined' 'standard input: .*48' "did you mean 'press'" \
        'commands: 7,' '^ +\| +\| +\|$'
    expect_no_output $'\033'
}

test_a_long_write_loses_nothing_though_we_are_held_up() {
    local i
    start_board --chip bc7591
    exec 3<>port
    for ((i = 0; i < 500; i++)); do
        printf '\x81\x02'
    done >commands
    cat commands >&3
    logs DECODE_WT
    kill -STOP "$board"
    sleep 0.2
    kill -CONT "$board"
    printf '\xff\xff' >&3
    expect_reply 00
    quit
    expect_equal "$(grep -c '81 02: DECODE_WT' "$LAST_OUTPUT")" 500
    expect_no_output 'second byte|apart'
}

test_a_new_client_gets_no_stale_bytes_or_settings() {
    start_board --chip bc7591
    exec 3<>port
    echo 'press 1' >&4
    logs 'key 1 pressed'
    stty sane 115200 <&3
    printf '\x80\x01' >&3
    logs 'not set to 9600 baud'
    exec 3<&-
    logs 'client left'
    echo 'press 2' >&4
    logs 'key 2 pressed'
    exec 3<>port
    echo 'press 3' >&4
    expect_reply 03
    expect_status 0 stty -a -F port
    expect_output 'speed 9600' ' -echo ' ' -icanon '
    quit
}

test_the_recording_passes_and_is_sharp() {
    start_board --chip bc7591 --board digits8 --record recorded.scn
    printf '\x80\x01\x81\x02' >port
    logs '81 02'
    printf '%s\n' 'tap 25' 'tap 25' >&4
    logs 'key 25 released'
    printf '\x82\x03' >port
    quit
    grep -q '^expect leds 0 06 5B 4F 00' recorded.scn || fail "$(cat recorded.scn)"
    expect_equal "$(sed -n 's/.*expect tx any-order//p' recorded.scn | xargs)" '19 99 19 99'
    expect_status 0 "$BCSIM" run --sim model recorded.scn
    sed 's/^send 82 03/send 82 04/' recorded.scn >changed.scn
    expect_status 1 "$BCSIM" run --sim model changed.scn
}

test_blinking_is_recorded_for_the_reference_only() {
    start_board --chip bc7595 --record recorded.scn
    printf '\xf2\x01\x30\x0f\x00\xff' >port
    quit
    grep -q '^reference expect leds 0 F[0F]' recorded.scn || fail "$(cat recorded.scn)"
    expect_status 0 "$BCSIM" run --sim model recorded.scn
}

test_signals_end_it_tidily() {
    local signal
    for signal in INT TERM HUP; do
        start env --default-signal "$BCSIM" live --chip bc7595 --link port --record "$signal.scn"
        printf '\x80\x01' >port
        kill "-$signal" "$board"
        expect_end
        grep -q '^expect leds 0 06' "$signal.scn" || fail "no recording after SIG$signal"
    done
}

test_it_goes_on_with_no_input() {
    start bash -c 'exec "$@" </dev/null' - "$BCSIM" live --chip bc7591 --link port
    exec 3<>port
    printf '\xff\xff' >&3
    expect_reply 00
    kill "$board"
    expect_end
}

test_only_a_stale_link_is_replaced() {
    echo mine >file
    ln -s unplugged dangling
    expect_status 2 "$BCSIM" live --chip bc7591 --link file --record recorded.scn
    expect_output 'cannot make the link file'
    expect_status 2 "$BCSIM" live --chip bc7591 --link dangling
    expect_equal "$(cat file) $(readlink dangling) $(echo *)" 'mine unplugged dangling file'
    ln -s /dev/pts/999999 port
    start_board --chip bc7591
    expect_status 2 "$BCSIM" live --chip bc7591 --link port
    expect_output 'already a link'
    rm port
    echo mine >port
    quit
    expect_equal "$(cat port)" mine
}

test_the_terminal_is_given_back() {
    # shellcheck disable=SC2016 # script's shell expands it
    start env TERM=xterm script -qec \
        'stty -g >before; "$BCSIM" live --chip bc7595 --link port; stty -g >after' /dev/null
    logs 'choose a key'
    exec 3<>port
    printf '25 ' >&4
    expect_reply 19
    logs 'key 25 pressed'
    printf q >&4
    expect_end
    expect_equal "$(cat after)" "$(cat before)"
    expect_output $'\033\\[\\?25h\033\\[\\?1049l'
}

test_the_rtl_runs_in_lockstep() {
    start_board --chip bc7595 --sim verilator
    exec 3<>port
    printf '\x80\x01\xff\xff' >&3
    expect_reply 00
    quit
    expect_output 'the RTL matched the model'
}

test_bad_requests_are_refused() {
    expect_status 2 "$BCSIM" live
    expect_status 2 "$BCSIM" live --chip bct72328s
    expect_output 'needs a chip with a UART'
    expect_status 2 "$BCSIM" live --chip bc7591 --board scheme1
    expect_status 2 "$BCSIM" live --chip bc7591 --record missing/recorded.scn
}

run_tests "$@"
