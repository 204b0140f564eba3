# shellcheck shell=bash
# Designs and scenarios for the tests of the simulators and of the player.

SIMULATORS=(verilator icarus)
CHIPS=(bc7591 bc7595 bct72328s)
BC7595_PORTS='input osc, por_n, rx, output tx, inout [7:0] seg, inout [5:0] dig'
BCT72328S_PORTS='input osc, por_n, stb, clk, din, input [2:1] k,
    output dout, output [10:1] sg, output [6:1] gr, output gr7_sg11'
export SIMULATORS CHIPS BC7595_PORTS BCT72328S_PORTS

# write_short_scenario CHIP: CHIP.scn, which lights a digit and has a key reported.
write_short_scenario() {
    if [[ $1 == bct72328s ]]; then
        cp "$ROOT/vectors/$1/hello.scn" "$1.scn"
    else
        printf '%s\n' "chip $1" 'press 7' 'wait 300.1ms' 'send 00 3F' 'wait 10ms' \
            'expect tx 07' >"$1.scn"
    fi
}

# BC7595 leaves every pin at high-Z after power-on, so a design of one line can pass this, or fail.
write_idle_scenario() {
    printf 'chip bc7595\nwait 100us\n' >idle.scn
}

run_exact() {
    "$BCSIM" run -j 1 --level exact "$@"
}

# run_with_rtl ARGUMENT...: our modules are there for the design to use.
run_with_rtl() {
    local file files=()
    for file in "$ROOT"/rtl/*.v; do
        files+=(--dut "$file")
    done
    run_exact "${files[@]}" "$@"
}
