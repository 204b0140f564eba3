#!/usr/bin/env bash
# A design's files, as people write and arrange them.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

# It has no CLK_HZ and plenty for a linter. It leaves tx alone only if all three settings arrive.
write_project() {
    mkdir -p 'my design/head ers'
    echo '`define FROM_HEADER 3' >'my design/head ers/far.vh'
    echo '`define BESIDE 1' >'my design/near.vh'
    cat >'my design/a package.sv' <<'END'
package kinds;
  typedef enum logic [1:0] {RELEASE, PULL} action_t;
endpackage
END
    cat >'my design/old style.v' <<'END'
module adder(a, byte, bit);
  input [7:0] a, byte;
  output [3:0] bit;
  assign bit = a + byte;
endmodule
END
    cat >'my design/the top.sv' <<END
\`include "far.vh"
\`include "near.vh"
module mine import kinds::*; #(parameter int N = 0, parameter NAME = "") ($BC7595_PORTS);
  logic [3:0] sum;
  logic unused, latched;
  action_t action;
  always @* if (rx) latched = por_n;
  adder add(\`FROM_HEADER + \`BESIDE + \`GIVEN, N, sum);
  always_comb if (sum == 15 && NAME == "a b") action = RELEASE; else action = PULL;
  assign tx = action == PULL ? 1'b0 : 1'bz;
endmodule
END
}

test_files_includes_defines_and_parameters_in_paths_with_spaces() {
    local sim
    write_project
    write_idle_scenario
    mkdir 'temp files'
    export TMPDIR="$PWD/temp files"
    local run=(run_exact idle.scn --dut 'my design/a package.sv' --dut 'my design/old style.v'
        --dut 'my design/the top.sv' -I 'my design/head ers' -G 'NAME="a b"')
    for sim in "${SIMULATORS[@]}"; do
        expect_status 0 "${run[@]}" --sim "$sim" -D GIVEN=5 -G N=6
        expect_no_output '[Ww]arning'
        expect_status 1 "${run[@]}" --sim "$sim" -D GIVEN=5 -G N=7
        expect_output 'tx is 0, expected z'
    done
    expect_status 1 "${run[@]}" --sim icarus -D GIVEN=4 -G N=6
    expect_equal "$(ls -A 'temp files')" ''
}

test_clk_hz_follows_the_clock_unless_it_is_given() {
    echo "module m #(parameter CLK_HZ = 1) ($BC7595_PORTS);
        assign tx = CLK_HZ == 2000000 ? 1'bz : 1'b0; endmodule" >m.v
    write_idle_scenario
    expect_status 0 run_exact idle.scn --sim icarus --dut m.v --clock 2MHz
    expect_status 1 run_exact idle.scn --sim icarus --dut m.v --clock 3MHz
    expect_status 0 run_exact idle.scn --sim icarus --dut m.v --clock 3MHz -G CLK_HZ=2000000
}

# refuses PATTERN ARGUMENT...: under both simulators.
refuses() {
    local sim
    write_idle_scenario
    for sim in "${SIMULATORS[@]}"; do
        expect_status 2 run_exact idle.scn --sim "$sim" "${@:2}"
        expect_output "$1"
        expect_no_output 'passed'
    done
}

test_a_compile_error_gives_the_file_and_line() {
    : >empty.vh
    printf '`include "empty.vh"\nmodule m(%s);\n  assign tx = = 1;\nendmodule\n' "$BC7595_PORTS" >'bad one.v'
    refuses 'bad one.v:3:.*syntax error' --dut 'bad one.v'
    printf 'module m(%s);\n  absent part(tx);\nendmodule\n' "$BC7595_PORTS" >part.v
    refuses 'part.v:2:.*absent' --dut part.v
    sed -i '1s/$/ wire bit;/' part.v
    refuses 'part.v:2:.*absent' --dut part.v
    printf '`include "absent.vh"\n' >header.v
    refuses 'header.v:[12]:.*absent.vh' --dut header.v
}

test_a_missing_port_lists_those_that_there_are() {
    echo "module m(${BC7595_PORTS/tx/txd}); endmodule" >m.v
    refuses 'm has no port for tx of BC7595; name one with --map tx=NAME' --dut m.v
    expect_output 'the ports of m: .*output txd'
    echo "module m(${BC7595_PORTS/5:0/7:0}); endmodule" >m.v
    refuses 'port dig\[7:0\] of m has width 8, but dig\[5:0\] of BC7595 has 6' --dut m.v
}

test_a_wrong_top_or_parameter_is_refused() {
    echo "module first #(parameter WIDTH = 1) ($BC7595_PORTS); endmodule 
        module second($BC7595_PORTS); endmodule" >m.v
    refuses 'name it with --top: first, second' --dut m.v
    refuses "no module 'frist'.*did you mean 'first'" --dut m.v --top frist
    refuses "no parameter 'WIDHT'.*did you mean 'WIDTH'" --dut m.v --top first -G WIDHT=2
    refuses 'expected NAME=VALUE' --dut m.v --top first -G 'WIDTH=1)'
    refuses 'no such folder' --dut m.v -I absent
    refuses 'cannot read absent.v' --dut absent.v
    : >empty.v
    refuses 'hold no module' --dut empty.v
}

test_what_verilator_lacks_points_to_icarus() {
    echo "module m($BC7595_PORTS); wire open = 1'bz; tran (tx, open); endmodule" >m.v
    write_idle_scenario
    expect_status 0 run_exact idle.scn --dut m.v --sim icarus
    expect_status 2 run_exact idle.scn --dut m.v
    expect_output 'm.v:1:' 'try --sim icarus'
}

run_tests "$@"
