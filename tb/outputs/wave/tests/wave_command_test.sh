#!/usr/bin/env bash
# `bcsim wave` and `--wave`: what the files hold, and what other programs make of them.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"

unset DISPLAY WAYLAND_DISPLAY

# changes FILE PATH: prints "TIME=VALUE" for each change of a variable, but for empty text.
changes() {
    if [[ $1 == *.fst ]]; then fst2vcd -f "$1"; else cat "$1"; fi | awk -v wanted="$2" '
        $1 == "$scope" { path = path $3 "." }
        $1 == "$upscope" { sub(/[^.]*\.$/, "", path) }
        $1 == "$var" && path $5 == wanted { code = $4 }
        /^#/ { time = substr($0, 2) }
        /^[bs]/ && $2 == code && $1 != "s\\000" { gsub(/\\040/, " ", $1); print time "=" substr($1, 2) }
        /^[01xz]/ && substr($0, 2) == code { print time "=" substr($0, 1, 1) }'
}

# words FILE PATH: the values alone, parted by bars.
words() {
    changes "$@" | cut -d= -f2- | paste -sd '|'
}

# expect_view SAVE_FILE MARKER MOMENT WIDEST: the view holds MOMENT, and starts within WIDEST ns of it.
expect_view() {
    local start
    start=$(sed -n 's/^\[timestart\] //p' "$1")
    expect_equal "$(awk '/^\*/ { print $2 }' "$1")" "$2"
    ((start <= $3 && $3 - start < $4)) || fail "the view starts at $start, for a moment at $3"
}

write_serial_scenario() {
    printf '%s\n' 'chip bct72328s' 'wait 1ms' 'send 60' 'send C0 3F 00 06 00*11' 'send 8F' 'press 9' \
        'wait 17ms' 'read 62 3' >"$1"
}

# sigrok_confirms_tx CHIP
sigrok_confirms_tx() {
    local side
    printf '%s\n' 'wait 330ms' 'UART_SEND_0' 'wait 10ms' 'press 25 26' 'wait 30ms' 'release 25 26' \
        'wait 30ms' >keys.scn
    expect_status 0 "$BCSIM" run keys.scn --chip "$1" --wave keys.vcd
    # sigrok stops reading at the first value of a bus.
    grep -v '^b' keys.vcd >lines.vcd
    expect_equal "$(sigrok-cli -I vcd:downsample=1000 -i lines.vcd -P uart:rx=tx_line:baudrate=9600 \
        -A uart=rx-data:rx-warnings | cut -d' ' -f2- | xargs)" '00 19 1A 99 9A'
    for side in model dut; do
        expect_equal "$(changes keys.vcd $side.por_n | xargs)" '0=0 20000=1'
        expect_equal "$(changes keys.vcd $side.rx | sed -n 2p)" '330000000=0'
    done
    expect_equal "$(changes keys.vcd bench.tx_line)" "$(changes keys.vcd dut.tx | tr z 1)"
    expect_equal "$(changes keys.vcd bench.mismatch)" '0=0'
    expect_status 0 "$BCSIM" check keys.vcd --chip "$1"
    expect_output '^the pins are those of scope dut$' 'key 26 released$' 'send-zero +pass'
}

test_sigrok_confirms_bc7591_tx() {
    sigrok_confirms_tx bc7591
}

test_sigrok_confirms_bc7595_tx() {
    sigrok_confirms_tx bc7595
}

test_no_display_prints_the_command() {
    write_serial_scenario 'my keys.scn'
    expect_status 0 "$BCSIM" wave 'my keys.scn' --sim icarus
    expect_output "no display; open it with: gtkwave 'bcsim-out/my keys.fst' 'bcsim-out/my keys.gtkw'$"
    mv 'bcsim-out/my keys.fst' keys.fst
    expect_view 'bcsim-out/my keys.gtkw' -1 1000000 100000
    expect_equal "$(words keys.fst dut.decoded.command | cut -d'|' -f1-3)" \
        '60: DATA_SETTING 20|ADDRESS 00 3F 00 06 00 00 00 00 00 00 00 00 0...|8F: DISPLAY_CONTROL 0F'
    expect_equal "$(words keys.fst dut.decoded.reply_byte)" '00|02|00'
    expect_equal "$(words keys.fst model.decoded.key_event)" 'key 9 pressed'
    expect_equal "$(words keys.fst bench.mismatch)" 0
    # The design's own STB, to the microsecond.
    expect_equal "$(changes keys.fst dut.inner.core.stb | tail -n 8 | sed 's/...=/=/')" \
        "$(changes keys.fst dut.stb | tail -n 8 | sed 's/...=/=/')"
}

test_the_save_file_names_what_the_wave_has() {
    local name count=0
    printf '%s\n' 'chip bc7591' 'wait 330ms' 'send 81 09' 'wait 12ms' >nine.scn
    expect_status 0 "$BCSIM" wave nine.scn --sim model --out here
    expect_view here/nine.gtkw -1 330000000 1000000
    fst2vcd -f here/nine.fst | grep -Ev '^[01#]' >nine.vcd
    expect_equal "$(words nine.vcd model.decoded.command)" '81 09: DECODE_WT 01 09'
    expect_equal "$(words nine.vcd model.decoded.host_byte)" '81|09'
    expect_equal "$(words nine.vcd model.decoded.digit | cut -d'|' -f1-3)" 'DIG0|DIG1|DIG2'
    [[ $(words nine.vcd model.decoded.segments) == *'|0000006F|'* ]]
    while read -r name; do
        grep -Eq "^.var [a-z]+ [0-9]+ [^ ]+ ${name##*.} " nine.vcd || fail "the wave lacks $name"
        count=$((count + 1))
    done < <(sed -n 's/^+{.*} \([^[]*\).*/\1/p' here/nine.gtkw)
    ((count > 10)) || fail "the save file shows only $count signals"
}

test_a_mismatch_is_marked_and_zoomed_to() {
    local file files=()
    write_serial_scenario keys.scn
    for file in "$ROOT"/rtl/*.v "$ROOT"/tb/tests/broken/broken_{pads,bct72328s}.v; do
        files+=(--dut "$file")
    done
    # Rising edge 5000 of a 500 kHz clock is at 9.999 ms.
    expect_status 1 "$BCSIM" wave keys.scn "${files[@]}" --top broken_bct72328s --level exact --sim icarus \
        --plusarg +pad=2 --plusarg +cycle=5000
    expect_output 'open it with: gtkwave bcsim-out/keys.fst bcsim-out/keys.gtkw$'
    expect_equal "$(changes bcsim-out/keys.fst bench.mismatch | xargs)" '0=0 9999000=1 10001000=0'
    expect_equal "$(words bcsim-out/keys.fst bench.differing)" 'gr[2]'
    expect_view bcsim-out/keys.gtkw 9999000 9999000 50000
    expect_equal "$(grep -A3 -F '+{model gr}' bcsim-out/keys.gtkw | tail -n 1)" '+{dut gr} dut.gr[6:1]'
}

test_a_display_opens_the_viewer() {
    write_serial_scenario keys.scn
    mkdir bin
    printf '#!/bin/sh\nls "$@" >opened\n' >bin/gtkwave
    chmod +x bin/gtkwave
    expect_status 0 env DISPLAY=:1 PATH="$PWD/bin:$PATH" "$BCSIM" wave keys.scn --sim model --wave mine.vcd
    expect_equal "$(xargs <opened)" 'mine.gtkw mine.vcd'
}

test_mistakes_write_nothing() {
    write_serial_scenario keys.scn
    echo old >old.vcd
    expect_status 2 "$BCSIM" run keys.scn --sim model --wave keys.png
    expect_output 'ends in \.vcd or \.fst'
    echo 'sned 00' >>keys.scn
    expect_status 2 "$BCSIM" wave keys.scn --sim model --wave old.vcd
    expect_no_output gtkwave
    expect_equal "$(echo *) $(cat old.vcd)" 'keys.scn old.vcd old'
}

run_tests "$@"
