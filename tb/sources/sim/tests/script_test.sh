#!/usr/bin/env bash
# --sim SCRIPT, with scripts as users write them.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

EXAMPLES=$ROOT/docs/examples/simulators

# script BUILD RUN: sim.sh, with those commands. `build` and `run` are the usual ones.
script() {
    cat >sim.sh <<END
#!/bin/bash
here=\$PWD step=\$1
shift
arguments=("\$@")
build() { iverilog "\$@" -s bcsim_harness -o "\$here/program" -c "\${arguments[0]}"; }
run() { vvp -n "\$here/program" "\${arguments[@]}"; }
if [[ \$step == build ]]; then $1; else $2; fi
END
    chmod +x sim.sh
    write_idle_scenario
    [[ -f m.v ]] || echo "module m($BC7595_PORTS); endmodule" >m.v
}

# gives STATUS PATTERN ARGUMENT...
gives() {
    expect_status "$1" run_exact idle.scn --verdict-only --sim ./sim.sh --dut m.v "${@:3}"
    expect_output "$2"
}

test_the_example_for_icarus_closes_the_loop() {
    write_short_scenario bct72328s
    expect_status 0 "$BCSIM" run bct72328s.scn --sim "$EXAMPLES/icarus.sh" -v
    expect_output 'the reference RTL on icarus.sh, exact level' 'key-data +pass' 'no-x +pass'
}

test_the_example_for_verilator_has_no_x() {
    cat >m.v <<END
module m($BCT72328S_PORTS);
  bct72328s chip(osc, por_n, stb, clk, din, dout, k, sg, gr, gr7_sg11);
  assign dout = \$test\$plusargs("high") && stb ? 1'b1 : 1'bz;
  final if (\$test\$plusargs("error")) \$error("my own words");
endmodule
END
    write_short_scenario bct72328s
    # Built once, and not optimised, to save time.
    cat >sim.sh <<END
#!/bin/bash
cd "$PWD" || exit
export MAKEFLAGS='OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0'
[[ \$1 == build && -d obj_dir ]] || exec "$EXAMPLES/verilator.sh" "\$@"
END
    chmod +x sim.sh
    local run=(run_with_rtl bct72328s.scn --verdict-only --sim ./sim.sh --dut m.v --top m)
    expect_status 0 "${run[@]}" -v
    expect_output 'key-data +pass' 'dout-open-drain +pass' 'no-x +not exercised'
    expect_status 1 "${run[@]}" --plusarg +high
    expect_output 'dout is 1, expected z'
    expect_status 1 "${run[@]}" --plusarg +error
    expect_output 'failed assertion at m.v:5: .*my own words'
}

test_the_list_is_enough_in_any_folder() {
    mkdir -p 'my design/heads' 'temp é'
    echo '`include "inner.vh"' >'my design/heads/outer.vh'
    echo '`define INNER 3' >'my design/heads/inner.vh'
    echo 05 >'my design/rom.hex'
    cat >'my design/top.v' <<END
\`include "outer.vh"
module top #(parameter N = 0, ROM = "rom.hex") ($BC7595_PORTS);
  reg [7:0] rom[0:0];
  initial \$readmemh(ROM, rom);
  vendor_pad pad(.low(rom[0] + \`INNER + \`GIVEN + N != 15), .pin(tx));
endmodule
END
    echo "module vendor_pad(input low, output pin); assign pin = low ? 1'b0 : 1'bz; endmodule" >pad.v
    script "cd / && build -g2005 '$PWD/pad.v'" 'cd / && exec </dev/null &>/dev/null && run'
    local run=(run_exact idle.scn --verdict-only --sim ./sim.sh --dut 'my design/top.v'
        -I 'my design/heads' -D GIVEN=1)
    TMPDIR="$PWD/temp é" expect_status 0 "${run[@]}" -G N=6
    expect_equal "$(ls -A 'temp é')" ''
    expect_status 1 "${run[@]}" -G N=7
    expect_output 'tx is 0, expected z'
}

test_it_builds_once_and_runs_side_by_side_in_one_folder() {
    script "echo build \$PWD >>'$PWD/calls'; build" "echo run \$PWD >>'$PWD/calls'; run"
    cp idle.scn other.scn
    gives 0 '^2 passed' other.scn -j 2
    expect_equal "$(cut -d ' ' -f 1 calls | xargs)" 'build run run run'
    expect_equal "$(cut -d ' ' -f 2- calls | sort -u | wc -l)" 1
}

test_banners_do_no_harm() {
    script 'echo "Error: no licence yet"; build' \
        'echo "Error: no licence yet"; echo "ERROR: server: slow" >&2; printf a000; run | cat'
    gives 0 'no licence yet'
}

test_a_script_that_fails_gives_no_verdict() {
    script 'echo no licence; exit 3' run
    gives 2 'sim.sh build` ended with status 3'
    expect_output 'no licence'
    script build 'echo PASS'
    gives 2 'sim.sh ended with status 0 before the harness started'
    script build 'run; exit 1'
    gives 2 'sim.sh ended with status 1 after the scenario'
    script build 'sleep 60'
    gives 2 'sim.sh hangs: no word from the harness for 1 s' --timeout 1
    echo "module limit; initial #50000 \$finish; endmodule" >limit.v
    script "build -s limit '$PWD/limit.v'" run
    sed -i '1i `timescale 1ns / 1ns' limit.v
    gives 2 'sim.sh ended with status 0 in mid-scenario'
    chmod -x sim.sh
    gives 2 'sim.sh: cannot run it: Permission denied'
}

test_plain_ports_need_no_other_simulator() {
    script "PATH='$PATH'; build" "PATH='$PATH'; run"
    cat >m.v <<'END'
module m(osc, por_n, rx, tx, seg, dig);
  function low(input bad); low = !bad; endfunction
  input wire osc, por_n, rx;
  output reg tx = 1'bz;
  inout [0:7] seg;
  inout [5:0] dig;
  assign seg[1] = low(!$test$plusargs("low")) ? 1'b0 : 1'bz;
endmodule
END
    local run=(env -u VERILATOR PATH="$PWD" "$BCSIM" run idle.scn --level exact --verdict-only
        --sim ./sim.sh --dut m.v)
    expect_status 0 "${run[@]}"
    expect_status 1 "${run[@]}" --plusarg +low
    expect_output 'seg\[1\] is 0, expected z'
    sed -i 's/\[5:0\]/[N:0]/' m.v
    expect_status 2 "${run[@]}"
    expect_output 'm.v:6: this port has a macro, a parameter' 'needs an Icarus Verilog or Verilator'
}

test_errors_that_the_script_would_hide_are_not_passed_over() {
    echo "module m($BC7595_PORTS); initial \$error(\"my own words\"); endmodule" >m.v
    script build run
    gives 1 'failed assertion at m.v:1: my own words'
    script build 'run >log'
    gives 2 "pass on the simulator's output"
}

run_tests "$@"
