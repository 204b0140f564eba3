#!/usr/bin/env bash
# The player that bcsim gen writes works with a simulator and nothing else.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

# generate CHIP: CHIP.vec and CHIP_player.v, alone in the folder.
generate() {
    write_short_scenario "$1"
    expect_status 0 "$BCSIM" gen "$1.scn" -o .
    rm "$1.scn"
}

# compile_icarus CHIP ARGUMENT... and compile_verilator CHIP ARGUMENT... set `player` to a command.
compile_icarus() {
    iverilog -g2012 -s "$1_player" -o player "$1_player.v" "${@:2}"
    player=(vvp -N player)
}

# These flags only save time: no optimisation, and one build of Verilator's library for all.
compile_verilator() {
    local object flags='OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0'
    for object in obj_dir/verilated*.o; do
        [[ ! -f $object ]] || flags+=" -o ${object#*/}"
    done
    expect_status 0 verilator --binary -CFLAGS -std=c++20 -MAKEFLAGS "$flags" \
        --top-module "$1_player" "$1_player.v" "${@:2}"
    player=("obj_dir/V$1_player")
}

passes() {
    expect_status 0 "${player[@]}" "$@"
    expect_output '^PASS '
}

# fails PATTERN PLUSARG...
fails() {
    expect_status 1 "${player[@]}" "${@:2}"
    expect_output "$1"
    expect_no_output '^(PASS|DONE)'
}

# Our BCT72328S, with a fault for one cycle if a plusarg asks for it.
compile_faulty() {
    cat >faulty.v <<END
module faulty($BCT72328S_PORTS);
  wire [10:1] segments;
  integer cycles = 0;
  reg flip, high, unknown;
  initial {flip, high, unknown} = {|\$test\$plusargs("flip"), |\$test\$plusargs("high"), |\$test\$plusargs("unknown")};
  always @(posedge osc) cycles <= cycles + 1;
  always @(posedge osc) if (cycles == 300 && \$test\$plusargs("finish")) \$finish;
  bct72328s chip(osc, por_n, stb, clk, din, dout, k, segments, gr, gr7_sg11);
  assign sg = segments ^ {9'd0, cycles == 300 && (unknown ? 1'bx : flip)};
  assign dout = cycles == 300 && high ? 1'b1 : 1'bz;
endmodule
END
    "compile_$1" bct72328s -DBCSIM_DUT=faulty faulty.v "$ROOT"/rtl/*.v
}

catches_faults() {
    passes +vectors=bct72328s.vec
    fails '^FAIL bct72328s.vec:[0-9]+: at 599000 ns, cycle 300: sg\[1\] is 1, expected 0' \
        +vectors=bct72328s.vec +flip
    fails 'cycle 300: dout is 1, expected z' +vectors=bct72328s.vec +high
    fails 'the design ended the simulation' +vectors=bct72328s.vec +finish
}

# refuses SED_SCRIPT PATTERN
refuses() {
    sed "$1" bct72328s.vec >bad.vec
    fails "^ERROR bad.vec:$2" +vectors=bad.vec
}

refuses_bad_files() {
    refuses 'd' '1: this is not a vector file'
    refuses '1s/1/2/' "1: this player can't read that version"
    refuses '2s/bct72328s/bc7591/' '2: these vectors are for another chip'
    refuses '4q' '5: the header is damaged or cut short'
    refuses '7q' '8: the file is cut short'
    refuses '40q' '41: the file is cut short'
    refuses '40{s/...$//;q}' '40: the record is damaged or cut short'
    refuses '40s/ [0-9]* / 5 /' '40: time goes back'
    refuses '/^k/d' '[0-9]+: the count of records is wrong'
    fails 'cannot read the file' +vectors=absent.vec
    fails 'name a vector file'
    fails ': vectors are exact .* [+]clock needs [+]stimulus' +vectors=bct72328s.vec +clock=1000000
    sed 's/$/\r/' bct72328s.vec >'saved on Windows.vec'
    passes '+vectors=saved on Windows.vec'
}

# judged STATUS CHIP PLUSARG...: applies the stimulus, and has the dump checked.
judged() {
    expect_status 0 "${player[@]}" "+vectors=$2.vec" +stimulus +dump=pins.vcd "${@:3}"
    expect_output '^DONE .*nothing was checked'
    expect_status "$1" "$BCSIM" check pins.vcd --chip "$2" -v
}

test_under_icarus() {
    local chip
    for chip in bc7591 bc7595; do
        generate $chip
        compile_icarus $chip "$ROOT"/rtl/*.v
        passes +vectors=$chip.vec
    done
    generate bct72328s
    compile_faulty icarus
    catches_faults
    fails 'cycle 300: sg\[1\] is x, expected 0' +vectors=bct72328s.vec +unknown
    refuses_bad_files
}

test_under_verilator() {
    local chip
    for chip in bc7591 bc7595; do
        generate $chip
        compile_verilator $chip "$ROOT"/rtl/*.v
        passes +vectors=$chip.vec
        # The key is reported only if the player's own matrix works.
        judged 0 $chip
        expect_output 'key 7 pressed'
    done
    generate bct72328s
    compile_faulty verilator
    catches_faults
    refuses_bad_files
    judged 1 bct72328s +high
    expect_output 'dout-open-drain +FAIL'
}

test_the_dump_of_a_design_with_other_timing() {
    local examples=$ROOT/docs/examples
    printf '%s\n' 'chip bct72328s' 'wait 1ms' 'send 02' 'send 60' 'send C0 76 00 79 00' 'send 8F' \
        'press 9' 'wait 20ms' 'read 62 3' >bct72328s.scn
    expect_status 0 "$BCSIM" gen bct72328s.scn -o .
    compile_icarus bct72328s -DBCSIM_DUT=my_bct72328s "$examples"/my_{bct72328s,serial}.v
    fails '^FAIL ' +vectors=bct72328s.vec
    judged 0 bct72328s +clock=1000000
    expect_output 'key 9 pressed' 'key-data +pass' 'picture +pass'

    cat >crossed.v <<END
module crossed($BCT72328S_PORTS);
  my_bct72328s chip(osc, por_n, stb, clk, din, {k[1], k[2]}, dout, sg, gr, gr7_sg11);
endmodule
END
    compile_icarus bct72328s -DBCSIM_DUT=crossed crossed.v "$examples"/my_{bct72328s,serial}.v
    judged 1 bct72328s +clock=1000000
    expect_output 'key-.*FAIL'
}

# At 250 kHz the example's frame is 12.8 ms, and the reference's is 4.096 ms.
test_vectors_that_are_too_quick_for_the_design_give_no_verdict() {
    local examples=$ROOT/docs/examples
    printf '%s\n' 'chip bct72328s' 'wait 1ms' 'send 02' 'send 8F' 'wait 6 frames' 'press 13' \
        'wait 4.1 frames' 'read 62 3' >bct72328s.scn
    cat >dead.v <<END
module dead($BCT72328S_PORTS);
  wire alive = !(\$test\$plusargs("dead") && sg[7]);
  my_bct72328s chip(osc, por_n, stb, clk, din, k & {alive, 1'b1}, dout, sg, gr, gr7_sg11);
endmodule
END
    expect_status 0 "$BCSIM" gen bct72328s.scn -o .
    compile_icarus bct72328s -DBCSIM_DUT=dead dead.v "$examples"/my_{bct72328s,serial}.v
    judged 2 bct72328s +clock=250000 +dead
    expect_output "frame is 12.8 ms, but the vectors allow for only 4.096 ms.*gen --frame 16ms"
    expect_status 2 "$BCSIM" run bct72328s.vec --sim icarus --dut="$examples"/my_{bct72328s,serial}.v
    expect_output 'frame is 6.4 ms.*gen --frame'

    expect_status 0 "$BCSIM" gen bct72328s.scn --frame 13ms -o .
    judged 1 bct72328s +clock=250000 +dead
    expect_output 'key 13 .* reads 0, expected 1'
    judged 0 bct72328s +clock=250000
    expect_status 0 "$BCSIM" run bct72328s.vec --sim model

    # As release 1.0 writes it, the dump doesn't tell what its vectors allow for.
    sed '1d;$d' pins.vcd >old.vcd
    expect_status 2 "$BCSIM" check old.vcd --chip bct72328s
    expect_status 0 "$BCSIM" check old.vcd --chip bct72328s --frame 13ms
}

# is_cut_short DUMP
is_cut_short() {
    expect_status 2 "$BCSIM" check "$1" --chip bct72328s
    expect_output 'the dump is cut short'
}

test_a_dump_that_is_cut_short_gives_no_verdict() {
    printf '%s\n' 'chip bct72328s' 'wait 1ms' 'send 8F' 'wait 1ms' >bct72328s.scn
    expect_status 0 "$BCSIM" gen bct72328s.scn -o .
    compile_faulty icarus
    judged 0 bct72328s
    head -n -2 pins.vcd >cut.vcd
    is_cut_short cut.vcd
    sed 1d cut.vcd >old.vcd
    is_cut_short old.vcd
    fails 'cannot read the file' +vectors=absent.vec +stimulus +dump=pins.vcd
    is_cut_short pins.vcd
    fails 'the design ended' +vectors=bct72328s.vec +stimulus +dump=pins.vcd +finish
    is_cut_short pins.vcd
}

run_tests "$@"
