#!/usr/bin/env bash
# Designs with vendor cells, their own clock, or no reset pin.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

# write_top PORTS BODY: an idle BC7595 with those inputs.
write_top() {
    write_idle_scenario
    printf 'module m(%s rx, output tx, inout [7:0] seg, inout [5:0] dig);\n%s\nendmodule\n' "$1" "$2" >m.v
}

judge() {
    expect_status "$1" run_exact idle.scn --dut m.v --sim icarus --verdict-only "${@:2}"
}

test_pad_cells_drive_and_release() {
    local body
    write_top 'input osc, por_n,' "
        wire on = \$test\$plusargs(\"on\"); wire back;
        SB_IO #(.PIN_TYPE(6'b101001), .PULLUP(1)) a (.PACKAGE_PIN(tx), .OUTPUT_ENABLE(on), .D_OUT_0(1'b0));
        SB_IO #(.PIN_TYPE(6'b000001)) b (.PACKAGE_PIN(rx), .D_IN_0(back));
        SB_IO #(.PIN_TYPE(6'b111101)) c (.PACKAGE_PIN(seg[0]), .OUTPUT_ENABLE(on), .D_OUT_0(back), .OUTPUT_CLK(osc));
        SB_IO_OD #(.PIN_TYPE(6'b011001)) d (.PACKAGEPIN(seg[1]), .DOUT0(!on));
        BB e (.B(seg[2]), .T(!on), .I(back));
        IOBUF f (.IO(seg[3]), .T(!on), .I(back));
        OBUFT #(.SLEW(\"FAST\")) g (.O(seg[4]), .T(!on), .I(1'b0));"
    body=$(cat m.v)
    for enable in T OEN; do
        sed -E "/IOBUF|OBUFT/ { s/\.T\(/.$enable(/; /OEN/ s/#\(.*\"\)\)//; }" <<<"$body" >m.v
        judge 0
        judge 1 --plusarg +on
        expect_output 'design: +tx=0 seg=zzz01100 '
    done
}

test_a_cell_that_the_design_defines_is_its_own() {
    write_top 'input osc, por_n,' "BB pad (.B(tx), .T(1'b1), .I(1'b0));"
    echo "module BB(inout B, input T, I); assign B = I; endmodule" >>m.v
    judge 1
}

# Each pulls tx low 50 cycles after it starts. The library declares two of the cells, empty.
test_oscillators_and_plls_give_the_clock() {
    local source
    echo 'module SB_HFOSC(input CLKHFPU, CLKHFEN, output CLKHF); endmodule
        (* blackbox *) module SB_PLL40_CORE(output PLLOUTGLOBAL); parameter DIVF = 0; endmodule' >vendor.v
    for source in "SB_HFOSC o (.CLKHFPU(1'b1), .CLKHFEN(1'b1), .CLKHF(clock));" \
        "SB_PLL40_CORE #(.DIVF(63)) p (.PLLOUTGLOBAL(clock), .RESETB(1'b1), .BYPASS(1'b0));" \
        'SB_PLL40_2F_PAD p (.PLLOUTCOREB(clock));' 'bcsim_clock c (.osc(clock));'; do
        write_top 'input por_n,' "wire clock; $source integer n = 0; always @(posedge clock) if (clock) n <= n + 1;
            assign tx = n < 50 ? 1'bz : 1'b0;"
        judge 1 --clock 2MHz --dut vendor.v --top m
        expect_output 'cycle 50: tx is 0'
    done
    sed -i 's/bcsim_clock c/SB_HFOSC a (); SB_LFOSC b (); &/' m.v
    judge 2
    expect_output 'several clock sources.*SB_HFOSC and SB_LFOSC'
}

test_an_empty_or_missing_cell_is_named() {
    local sim
    for sim in "${SIMULATORS[@]}"; do
        write_top 'input osc, por_n,' 'wire fast; EHXPLLL pll (.CLKI(osc), .CLKOP(fast));'
        judge 2 --sim "$sim"
        expect_output 'm.v:2' 'No file defines EHXPLLL.*To stand in for it'
        echo 'module EHXPLLL(input CLKI, output CLKOP); parameter DIV = 1; endmodule' >>m.v
        judge 2 --sim "$sim"
        expect_output 'the module EHXPLLL is empty' 'To stand in for it'
    done
}

# It pulls tx low 150 us after it starts, by an oscillator of its own.
test_a_power_cycle_starts_a_design_with_no_reset_pin_afresh() {
    local sim
    write_top input "reg ring = 0; always #500 ring = !ring;
        integer age = 0; always @(posedge ring) age <= age + 1; assign tx = age < 150 ? 1'bz : 1'b0;"
    for sim in "${SIMULATORS[@]}"; do
        printf 'chip bc7595\nwait 100.6us\npower cycle\nwait 100us\npower cycle\nwait 100us\n' >idle.scn
        judge 0 --sim "$sim" --clock 1MHz
        expect_output 'm has no reset pin'
        echo 'wait 40us' >>idle.scn
        judge 1 --sim "$sim" --clock 1MHz
        expect_output 'tx is 0, expected z'
    done
}

test_a_reset_or_clock_under_another_name_is_not_passed_over() {
    write_top 'input osc, rst_n,' ''
    judge 2
    expect_output 'if this is its reset, give --map por_n=rst_n'
    judge 2 --map por_n=rstn
    write_top 'inout nreset, input osc,' ''
    judge 2
    expect_output 'give --map por_n=nreset'
    write_top 'input por_n,' ''
    judge 2
    expect_output 'm has no port for osc'
}

run_tests "$@"
