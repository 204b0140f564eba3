#!/usr/bin/env bash
# File lists, libraries and folders. They are resolved before any simulator runs, so Icarus will do.
# shellcheck disable=SC2016 # the backquotes are Verilog's, and the variables are the lists'
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

# It leaves tx alone only if the package, the header and both parts arrive, and GIVEN is 5.
write_project() {
    write_idle_scenario
    mkdir -p 'my rtl' lib/deep include
    echo '`define THREE 3' >include/numbers.vh
    echo 'package values; localparam ONE = 1; endpackage' >'my rtl/z_values.sv'
    echo 'module part(output [3:0] y); inner inner(y); endmodule' >lib/part.v
    echo 'module inner(output [3:0] y); assign y = 6; endmodule' >lib/deep/inner.sv
    printf '%s\n' '`include "numbers.vh"' "module mine($BC7595_PORTS);" 'import values::*;' \
        'wire [3:0] y; part part(y);' "assign tx = y + ONE + \`THREE + \`GIVEN == 15 ? 1'bz : 1'b0;" \
        endmodule >'my rtl/mine.sv'
}

judge() {
    expect_status "$1" run_exact idle.scn --sim icarus --verdict-only "${@:2}"
}

test_nested_lists_with_comments_and_variables() {
    write_project
    printf '\xEF\xBB\xBF%s\r\n' '// the design' >all.f
    printf '%s\r\n' '+incdir+$INC+lib # headers' '/* not' 'this.v */ +define+GIVEN=5+OTHER' \
        '"${RTL}/mine.sv" $(RTL)/z_values.sv// last' '-sv -F lib/lib.f' >>all.f
    echo '-y . -y deep +libext+.v+.sv' >lib/lib.f
    export INC=include RTL='my rtl'
    judge 0 -f all.f
    judge 1 -f all.f -D GIVEN=4
    judge 2 -f all.f --wave lib/part.v
    echo '-y . -y deep +libext+.v' >lib/lib.f
    judge 2 -f all.f
    expect_output 'No file defines inner'
}

test_a_library_gives_only_what_the_design_lacks() {
    write_project
    local design=(--dut 'my rtl'/*.sv -I include -D GIVEN=5)
    cat lib/part.v >cells.v
    echo "module inner(output [3:0] y); assign y = 0; endmodule module spare($BC7595_PORTS); endmodule" >>cells.v
    echo '-v cells.v' >cells.f
    judge 1 "${design[@]}" -f cells.f
    judge 0 "${design[@]}" lib/deep/inner.sv -f cells.f --top mine
    judge 0 "${design[@]}" -y lib -y lib/deep
    cp lib/part.v lib/deep/inner.sv 'my rtl'
    echo "module wrapped($BC7595_PORTS); part part(); endmodule" >'my rtl/wrapped.v'
    judge 0 -y 'my rtl' --top wrapped
}

test_a_folder_gives_what_its_top_needs() {
    write_project
    echo 'module bench; mine dut(); host host(); this is no Verilog endmodule' >bench.v
    echo 'module host(input tx, output rx); assign rx = tx; endmodule' >host.v
    echo '`define GIVEN 5' >z_defines.v
    echo notes >README.md
    judge 0 --dut . --chip bc7595
    expect_output '^mine \('
    cp lib/part.v old_part.v
    judge 2 --dut . --chip bc7595
    expect_output 'both ./lib/part.v and ./old_part.v define part'
    judge 0 --dut . lib/part.v --chip bc7595
    mkdir empty
    judge 2 --dut empty
    expect_output 'the folder empty has no .v'
}

# refuses LINE PATTERN
refuses() {
    printf '// a list\n%s\n' "$1" >bad.f
    judge 2 -f bad.f
    expect_output "$2"
}

test_a_bad_list_gives_its_line() {
    write_idle_scenario
    echo '-f bad.f' >back.f
    refuses absent.v 'bad.f:2: cannot read absent.v'
    refuses '-f absent.f' 'bad.f:2: .*absent.f'
    refuses '-f back.f' 'back.f:1: the list bad.f includes itself'
    refuses '$NOT_SET/a.v' 'bad.f:2: the environment has no variable NOT_SET'
    refuses '${HOME/a.v' 'bad.f:2: expected [$]NAME'
    refuses '-pvalue+N=2' "bad.f:2: bcsim doesn't know the option -pvalue"
    refuses '+define+1x' 'bad.f:2: expected NAME'
    refuses '"a.v' "bad.f:2: a quote isn't closed"
    refuses '-y' 'bad.f:2: -y needs an argument'
    refuses '' 'its file list is empty'
}

run_tests "$@"
