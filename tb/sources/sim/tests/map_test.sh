#!/usr/bin/env bash
# Each form of --map joins the ports that it names, and no others.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

test_other_names_inverted_pins_slices_and_ties() {
    cat >odd.v <<'END'
module odd(input clock, reset, STB, input [1:0] serial, input [1:0] keys_n, input [3:0] mode,
           output dout, output [16:0] lines_n);
  wire [16:0] lines;
  bct72328s chip(.osc(clock), .por_n(!reset && mode == 10), .stb(STB), .clk(serial[0]),
                 .din(serial[1]), .k(~keys_n), .dout(dout), .sg(lines[9:0]), .gr7_sg11(lines[16]),
                 .gr({lines[10], lines[11], lines[12], lines[13], lines[14], lines[15]}));
  assign lines_n = ~lines;
endmodule
END
    write_short_scenario bct72328s
    local sim run=(run_with_rtl bct72328s.scn --dut odd.v --top odd --map 'osc=clock, por_n=~reset'
        --map 'clk=serial[0],din=serial[1]' --map 'sg=~lines_n[9:0],gr7_sg11=!lines_n[16]')
    for sim in "${SIMULATORS[@]}"; do
        expect_status 0 "${run[@]}" --sim "$sim" --map 'k=~keys_n,gr=~lines_n[10:15],mode=0xA'
    done
    expect_status 0 "${run[@]}" --sim icarus --map 'K1=~keys_n[0],K2=~keys_n[1],mode=10' \
        --map 'gr=~lines_n[10],~lines_n[11:15]'
    expect_status 1 "${run[@]}" --sim icarus --map 'k=keys_n,gr=~lines_n[10:15],mode=10'
    expect_status 1 "${run[@]}" --sim icarus --map 'k=~keys_n,gr=~lines_n[15:10],mode=10'
    expect_status 1 "${run[@]}" --sim icarus --map 'k=~keys_n,gr=~lines_n[10:15],mode=0b1011'
}

test_an_enable_alone_is_an_open_drain() {
    write_short_scenario bct72328s
    local run=(run_with_rtl bct72328s.scn --sim icarus --top bct72328s_core)
    expect_status 0 "${run[@]}" --map dout.oe=dout_oe
    expect_status 1 "${run[@]}" --map dout.oe=~dout_oe
    expect_output 'dout is 0, expected z'
    expect_status 1 "${run[@]}" --map dout.oe=dout_oe,dout=1
    expect_output 'dout is 1, expected 0'
    expect_status 1 "${run[@]}" --map dout=~dout_oe
    expect_output 'dout is 1, expected z'
}

test_split_ports_of_bidirectional_pins() {
    local sim
    write_short_scenario bc7595
    for sim in "${SIMULATORS[@]}"; do
        expect_status 0 run_with_rtl bc7595.scn --sim "$sim" --top bc7595_core \
            --map tx.oe=tx_oe,seg=seg_out,seg.oe=seg_oe,dig.oe=dig_oe,dig_in=dig_in
    done
}

# refuses MAP PATTERN
refuses() {
    expect_status 2 run_exact idle.scn --sim icarus --dut m.v --map "$1"
    expect_output "$2"
}

test_a_wrong_map_says_why() {
    echo "module m($BC7595_PORTS, input test, output [5:0] enable); endmodule" >m.v
    write_idle_scenario
    expect_status 0 run_exact idle.scn --sim icarus --dut m.v --map test=0
    refuses tx=tx 'input test of m is no pin of BC7595; tie it with --map test=0'
    refuses tx 'expected PIN=NAME'
    refuses 'tx=a+b' "expected NAME, ~NAME"
    refuses rxx=test "no pin 'rxx'.*did you mean 'rx'"
    refuses tx=absent "m has no port 'absent'"
    refuses tx=enable "port 'enable' gives 6 bits, but tx of BC7595 needs 1"
    refuses 'tx=enable[6]' 'the index is outside enable\[5:0\]'
    refuses tx=test "port 'test' is an input"
    refuses 'tx=enable[0],enable[1]' 'more sources than tx has bits'
    refuses rx.oe=test 'rx is an input, and has no enable'
    refuses tx.in=test "tx isn't bidirectional"
    refuses 'tx=tx,tx=enable[0]' 'tx is mapped twice'
    refuses rx=test,test=1 "port 'test' would have two drivers"
    refuses test=2 "doesn't fit in 1 bit"
    refuses rx=1 "can't be a constant"
    refuses dig=enable 'name the input with --map dig.in=NAME'
}

run_tests "$@"
