#!/usr/bin/env bash
# `bcsim check` on whole simulations: its verdict, what it prints, and how it finds the pins.
# shellcheck source=tb/sources/trace/tests/traces.sh
source "$(dirname "$0")/traces.sh"

# passes_in_each_format CHIP BOARD PATTERN...
passes_in_each_format() {
    local chip=$1 board=$2 file
    shift 2
    record "$chip" run.fst
    record "$chip" run.vcd
    gzip -k run.vcd
    sed 's/$/\r/' run.vcd | iconv -t UTF-16 >utf16.vcd
    expect_status 0 "$BCSIM" check run.vcd --chip "$chip" --board "$board"
    expect_output "$@" 'ms +key 9 pressed$' '^the last whole frame:$' '^ +picture +pass' \
        '^[1-9][0-9]* passed, 0 failed$'
    expect_no_output 'lacks'
    cp "$LAST_OUTPUT" verdict
    for file in run.fst run.vcd.gz utf16.vcd <(cat run.vcd); do
        expect_status 0 "$BCSIM" check "$file" --chip "$chip" --board "$board"
        diff verdict "$LAST_OUTPUT"
    done
}

test_bc7591_passes() {
    passes_in_each_format bc7591 digits8 '347\.0[0-9]+ ms +00 3F: DIRECT_WT 00 3F$' \
        '81 01: DECODE_WT 01 01$' 'key 9 released$' '^ +\|_\|   \| *$' 'scan-rate +pass +9[23]\.'
}

test_bc7595_passes() {
    passes_in_each_format bc7595 digits6 '347\.0[0-9]+ ms +00 3F: DIRECT_WT 00 3F$' \
        '81 01: DECODE_WT 01 01$' 'key 9 released$' '^ +\| \|_\| *$' 'scan-rate +pass +98\.'
}

test_bct72328s_passes() {
    passes_in_each_format bct72328s cathode7 '02: DISPLAY_MODE 02$' 'ADDRESS 00 3F 00 06 00' \
        '^ +\|_\|   \| *$' 'pulse-width +pass +14 sixteenths'
}

# fails_after CHIP SED_SCRIPT PATTERN...: the script edits a simulation's dump of the chip's pins.
fails_after() {
    local chip=$1 script=$2
    shift 2
    if [[ ! -f $chip.vcd ]]; then
        record "$chip" run.vcd
        capture run.vcd pins="por_n $(pins_of "$chip")" >"$chip.vcd"
        expect_status 0 "$BCSIM" check "$chip.vcd" --chip "$chip"
    fi
    sed -E "$script" "$chip.vcd" >edited.vcd
    expect_status 1 "$BCSIM" check edited.vcd --chip "$chip"
    expect_output "$@" '^[0-9]+ passed, [1-9][0-9]* failed$'
}

test_bc7591_violations_fail() {
    fails_after bc7591 's/1 ns/1.08 ns/' 'scan rate 86\.[01] Hz, allowed 88\.4 to 97\.7' 'tx-bit-time +FAIL'
    fails_after bc7591 '1,100!s/^bz tx/b1 tx/' 'tx is driven high'
    fails_after bc7591 's/^bzzzzzz0z dig/bzzzzz00z dig/' 'dig\[1\] and dig\[2\] are low together'
    fails_after bc7591 's/^b1 dat/b0 dat/' 'register 00 shows 00, expected 3F after .00 3F.'
    fails_after bc7591 's/^b0 tx/bx tx/' 'tx is X after reset'
}

test_bc7595_violations_fail() {
    fails_after bc7595 's/^b00000110 seg/b00000111 seg/' 'register 01 shows 07, expected 06'
    fails_after bc7595 's/^b[0z]+ dig/bzzzzzz dig/' 'picture +FAIL'
    fails_after bc7595 's/1 ns/0.85 ns/' 'power-up-quiet +FAIL'
}

test_bct72328s_violations_fail() {
    fails_after bct72328s 's/^b0000111111 sg/b0000111110 sg/' 'picture +FAIL'
    fails_after bct72328s 's/^b111101 gr/b111100 gr/' 'GR1 and GR2 are low together'
    fails_after bct72328s 's/^bz dout/b1 dout/; 1,/^b1 por_n/s/^b1 dout/bz dout/' 'DOUT is driven high'
}

test_a_failure_reaches_the_reports() {
    fails_after bc7595 's/^b00000110 seg/b00000111 seg/'
    expect_status 1 "$BCSIM" check edited.vcd --chip bc7595 --junit out.xml --report out.html
    grep -q '<failure.*register 01 shows 07' out.xml
    grep -q 'register 01 shows 07' out.html
}

test_nothing_judged_is_not_a_pass() {
    record bc7595 run.vcd
    capture run.vcd pins='por_n rx' >host-only.vcd
    expect_status 2 "$BCSIM" check host-only.vcd --chip bc7595
    expect_output 'DIRECT_WT 00 3F' '^nothing was judged, which is not a pass$' '^0 passed, 0 failed$'
    capture run.vcd pins="$(pins_of bc7595)" to=250000 >asleep.vcd
    expect_status 2 "$BCSIM" check asleep.vcd --chip bc7595
    expect_output '^nothing was judged'
}

test_scopes_are_listed_and_chosen() {
    record bc7595 run.vcd
    capture run.vcd pins="por_n $(pins_of bc7595)" scope=good >one.vcd
    # A second chip, whose TX is stuck at X.
    # shellcheck disable=SC2016 # These are VCD's keywords.
    sed -E '/^.var/{h; s/ (tx) \1 / stuck \1 /; s/.*/$upscope $end $scope module bad $end &/; G
        s/\n/ $upscope $end $scope module good $end /}' one.vcd >two.vcd
    expect_status 2 "$BCSIM" check two.vcd --chip bc7595
    expect_output 'two\.vcd: several scopes have the pins; choose one with --scope' '^  good$' '^  bad$'
    expect_status 0 "$BCSIM" check two.vcd --chip bc7595 --scope good
    expect_output '^the pins are those of scope good$' "^dig is taken as the chip's drive alone"
    expect_status 1 "$BCSIM" check two.vcd --chip bc7595 --scope bad
    expect_output 'tx is X'
    expect_status 2 "$BCSIM" check two.vcd --chip bc7595 --scope ugly
    expect_output "there is no scope 'ugly'" '^  good: por_n rx tx seg\[7:0\] dig\[5:0\]$'
}

test_other_names_are_listed_and_mapped() {
    record bc7595 run.vcd
    # The receiver's line is inverted, too.
    capture run.vcd pins='por_n rx seg dig' |
        sed -E '/^.var/{s/por_n por_n/por_n rst_n/; s/rx rx/rx serial_n/; s/seg seg/seg anodes/; s/dig dig/dig commons/}
            / rx$/y/01/10/' >mine.vcd
    expect_status 2 "$BCSIM" check mine.vcd --chip bc7595
    expect_output 'mine\.vcd: found no pin of BC7595' '^  tb: rst_n serial_n anodes\[7:0\] commons\[5:0\]$'
    expect_status 2 "$BCSIM" check mine.vcd --chip bc7595 --map seg=anode
    expect_output "no signal 'anode' for seg.*anodes"
    expect_status 0 "$BCSIM" check mine.vcd --chip bc7595 --map 'rx=~serial_n,seg=anodes' --map dig=tb.commons
    expect_output 'DIRECT_WT 00 3F' 'picture +pass'
    expect_status 1 "$BCSIM" check mine.vcd --chip bc7595 --map 'rx=~serial_n,seg=anodes[0:7]' \
        --map dig=commons,por_n=rst_n
    expect_output 'register 00 shows FC, expected 3F'
}

test_guesses_are_told() {
    record bc7591 run.vcd
    capture run.vcd pins="$(pins_of bc7591)" from=340000 | sed '/timescale/d; s/^bz tx/b1 tx/' >guess.vcd
    expect_status 0 "$BCSIM" check guess.vcd --chip bc7591
    expect_output 'no .timescale, so 1 ns is assumed' '^tx is never z' 'open-drain +not exercised'
}

test_z_dumped_as_0_gets_a_hint() {
    fails_after bc7595 '/^b/y/z/0/' '^no open-drain pin is ever released.*pull-ups$' 'power-up-quiet +FAIL'
    expect_status 0 "$BCSIM" check bc7595.vcd --chip bc7595
    expect_no_output 'pull-ups'
}

# 30,000 scopes whose paths have 4 KB each.
test_memory_follows_the_size_of_the_declarations() {
    # shellcheck disable=SC2016 # These are VCD's keywords.
    {
        printf '$scope module %04000d $end\n' 0
        seq -f '$scope module s%g $end $var wire 1 ! n $end $upscope $end' 30000
        echo '$var wire 1 " line $end $upscope $end $enddefinitions $end #0 1" #5'
    } >wide.vcd
    ulimit -v 50000
    expect_status 2 "$BCSIM" check wide.vcd --chip bc7595 --map rx=line
    expect_output '^nothing was judged'
}

test_a_damaged_file_gets_no_verdict() {
    local file
    record bc7595 run.fst
    record bc7595 run.vcd
    sed '200s/.*/#12/' run.vcd >backward.vcd
    head -c 500 run.vcd >short.vcd
    head -c 1000 run.fst >short.fst
    gzip <run.vcd | head -c -500 >short.vcd.gz
    cp run.fst renamed.vcd
    cp run.fst renamed.sr
    : >empty.vcd
    for file in 'backward.vcd:200: time goes backward' 'short.vcd:[0-9]+: .*cut short' \
        'short.fst: fst2vcd cannot read it' 'short.vcd.gz: gzip cannot read it' \
        'renamed.vcd:1: binary data.*\.fst' 'renamed.sr: sigrok-cli cannot read it' \
        'empty.vcd:1: the file is empty' 'absent.vcd: No such file'; do
        expect_status 2 "$BCSIM" check "${file%%:*}" --chip bc7595 --junit out.xml
        expect_output "$file"
        expect_no_output 'passed'
        [[ ! -e out.xml ]]
    done
}

run_tests "$@"
