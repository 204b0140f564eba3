#!/usr/bin/env bash
# A mutant that is wrongly proved equivalent, or wrongly counted as killed, would flatter the suite.
# shellcheck disable=SC2016,SC2034,SC2317 # Yosys's names; the sourced scripts use these variables and functions
PROOF_SECONDS=1
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../testing.sh"
# shellcheck source=scripts/signoff/figures.sh
source "$ROOT/scripts/signoff/figures.sh"
# shellcheck source=scripts/signoff/mutants.sh
source "$ROOT/scripts/signoff/mutants.sh"
# shellcheck source=scripts/signoff/mutation_proof.sh
source "$ROOT/scripts/signoff/mutation_proof.sh"

work=. JOBS=1 QUIET_REGISTERS=() SCAN_REGISTERS=()

# proved METHOD COUNT: which of the mutants 1 to COUNT of the module on stdin are proved equivalent.
proved() {
    ln -sfn "$ROOT/scripts" scripts
    sed "s/MUTANTS/$(seq -s , -f 'mutant_%g' "$2")/g" >toy.v
    yosys -q -p 'read_verilog toy.v; proc; tribuf; prep; rename -wire t:$*dff*; write_rtlil core.il'
    mutate() { echo 'read_rtlil core.il'; }
    mutate | prepare_proof "$1"
    for mutant in $(seq "$2"); do "by_$1" "$mutant"; done | cut -d ' ' -f 1 | xargs
}

# Mutants 1 and 2 change nothing, and 3 stores a bit inverted. 4 shows only after 4,000 cycles, 5 loses
# a reset to 0, 6 takes the other clock edge, and 7 is wrong only in the reset.
test_only_equivalent_mutants_are_proved() {
    cat >plain.v <<'VERILOG'
module toy (input MUTANTS, osc, por_n, d, output q, output reg held, late);
  reg [11:0] count;
  reg unused, never_reset, stored;
  wire clock = osc ^ mutant_6, reset_n = por_n || mutant_5;
  always @(posedge osc or negedge por_n) if (!por_n) count <= 0; else count <= count + 1;
  always @(posedge osc or negedge reset_n) if (!reset_n) held <= 0; else held <= held || d && por_n;
  always @(posedge osc) {unused, never_reset} <= {d ^ mutant_2, never_reset ^ d};
  always @(posedge osc) stored <= (por_n && (stored ^ mutant_3 ^ d)) ^ mutant_3;
  always @(posedge clock) late <= d;
  assign q = (mutant_1 ? !(!never_reset || !d) : never_reset && d) ^ (por_n && stored ^ mutant_3)
             ^ (mutant_4 && count == 4000) ^ (mutant_7 && !por_n);
endmodule
VERILOG
    expect_equal "$(proved comparison 7 <plain.v)" '1 2'
    expect_equal "$(proved induction 7 <plain.v)" '1 2 3'
}

# Each mutant is wrong in one half-cycle after the reset, and no other.
test_no_step_falls_between_the_first_ones_and_the_induction() {
    cat >steps.v <<'VERILOG'
module toy (input MUTANTS, osc, por_n, output q);
  reg [2:0] count;
  wire [15:0] wrong = {MUTANTS, 1'b0};
  always @(posedge osc or negedge por_n) if (!por_n) count <= 0; else count <= count + (count != 7);
  assign q = por_n && wrong[{count, !osc}];
endmodule
VERILOG
    expect_equal "$(proved induction 15 <steps.v)" ''
    expect_equal "$(proved recoding 15 <steps.v)" ''
}

# Mutant 1 counts in threes, and 2 has a period that is one longer. 3 spoils the far registers, through a near one.
test_a_counter_with_other_states_needs_the_deeper_proof() {
    cat >counter.v <<'VERILOG'
module toy (input MUTANTS, osc, por_n, d, output q);
  reg [4:0] count;
  reg [11:0] laps;
  reg lapped, spoiled;
  wire last = count == (mutant_1 ? 5'd28 : 5'd20 + mutant_2);
  always @(posedge osc) count <= !por_n || last ? 5'd0 : mutant_1 ? count + 5'd3 : count + 5'd1;
  always @(posedge osc) {lapped, spoiled} <= por_n ? {last, d && mutant_3} : 2'd0;
  always @(posedge osc) laps <= por_n ? laps + lapped + spoiled : 12'd0;
  assign q = por_n && &laps;
endmodule
VERILOG
    expect_equal "$(proved induction 3 <counter.v)" ''
    expect_equal "$(proved reachability 3 <counter.v)" 1
}

# Mutants 1 and 2 flip a bit on each step and on half of them, which only changes the code. 3 flips one on a single
# step, 4 flips the lowest, and 5 is wrong only in the reset.
test_a_long_counter_in_another_code_is_proved() {
    cat >long.v <<'VERILOG'
module toy (input MUTANTS, osc, por_n, step, output q);
  reg [15:0] count;
  wire [15:0] flips = {mutant_2 && count[4], 3'd0, mutant_3 && count == 999, 2'd0, mutant_1, 5'd0, mutant_4};
  wire [15:0] seen = count ^ flips;
  always @(posedge osc) if (!por_n) count <= 0; else if (step) count <= seen + 16'd1;
  assign q = por_n ? &seen : mutant_5;
endmodule
VERILOG
    expect_equal "$(proved induction 5 <long.v)" ''
    expect_equal "$(proved recoding 5 <long.v)" '1 2'
}

# Mutant 1 loads the level earlier, while the pad is still released, and 2 too late. 3 acts only at a count that is never
# reached, and 4 at one that is. 5 takes the other clock edge.
test_a_level_counts_only_while_its_pad_is_enabled() {
    cat >slot.v <<'VERILOG'
module toy (input MUTANTS, osc, por_n, output reg [1:0] pad_out, pad_oe);
  reg [5:0] count;
  always @(posedge osc) count <= !por_n || count == 40 ? 6'd0 : count + 6'd1;
  always @(posedge osc)
    if (!por_n || count == 35 || mutant_3 && count == 50 || mutant_4 && count == 30) pad_out <= 0;
    else if (count == (mutant_1 ? 10 : mutant_2 ? 21 : 20)) pad_out <= 3;
  always @(posedge osc ^ mutant_5) pad_oe <= {2{por_n && count >= 20 && count < 33}};
endmodule
VERILOG
    expect_equal "$(proved induction 5 <slot.v)" ''
    expect_equal "$(proved reachability 5 <slot.v)" '1 3'
}

# The counter's register is far from the mutants, and only it shows that mutant 1 never acts. Mutant 2 does.
test_the_scan_registers_keep_their_meaning() {
    cat >scan.v <<'VERILOG'
module toy (input MUTANTS, osc, por_n, output reg q);
  reg [5:0] count;
  always @(posedge osc) count <= !por_n || count == 40 ? 6'd0 : count + 6'd1;
  always @(posedge osc) q <= por_n && (mutant_1 && count == 50 || mutant_2 && count == 39);
endmodule
VERILOG
    by_scan() { ! is_equivalent_in_the_scan "$1" || echo "$1"; }
    expect_equal "$(proved scan 2 <scan.v)" ''
    SCAN_REGISTERS=('count*')
    expect_equal "$(proved scan 2 <scan.v)" 1
    expect_equal "$(sed 's/posedge osc) q/negedge osc) q/' scan.v | proved scan 2)" ''
}

# Mutants 1 and 2 spoil the data and the address of a write that doesn't happen, and 3 and 4 of one that does.
test_a_memory_must_get_the_same_writes() {
    ln -s "$ROOT/scripts" scripts
    cat >ram.v <<'VERILOG'
module toy (input mutant_1, mutant_2, mutant_3, mutant_4, osc, por_n, write, d, input [1:0] at, output q);
  reg words[0:3];
  wire [1:0] address = at ^ (write ? mutant_4 : mutant_2);
  always @(posedge osc) if (write) words[address] <= d ^ (write ? mutant_3 : mutant_1);
  assign q = words[at];
endmodule
VERILOG
    expect_equal "$(proved induction 4 <ram.v)" '1 2'
}

# Mutant 1 changes nothing, 2 drives the pad when it should float, and 3 misreads it.
test_a_pad_must_get_the_same_drive() {
    expect_equal "$(proved induction 3 <<'VERILOG'
module toy (input MUTANTS, osc, por_n, d, inout pad, output reg seen);
  assign pad = (mutant_1 ? !(!d || !por_n) : d && por_n) || mutant_2 ? 1'b0 : 1'bz;
  always @(posedge osc) seen <= pad && !mutant_3;
endmodule
VERILOG
    )" 1
}

test_a_mutant_that_yosys_cannot_write_is_counted() {
    ln -s "$ROOT/scripts" scripts
    yosys -q -p "read_verilog $ROOT/rtl/bc_ram.v; prep; write_rtlil core.il"
    printf 'mutate -mode inv -module bc_ram -cell words -portbit 0 -port %s\n' WR_DATA RD_EN RD_ADDR >mutants
    : >fates
    weed_out write_netlist trial 1 2 3
    expect_equal "$(<fates)" '2 unbuildable'
}

# Stands in for bcsim. Mutants 2 and 9 fail scenario a, and 5 fails b; 3 and 4 fail c and d only together; 6 hangs
# in d; 7 is an error in e; and no output moves in f.
fake_bcsim() {
    local given=" $* " name
    declare -A killers=([a]='_[29]' [b]=_5 [c]='_3.*_4' [d]='_6|_3.*_4' [e]=_7 [f]=none)
    for name in {a..f}; do
        [[ $given == *" --only"[=\ ]"$name "* ]] || continue
        echo "$name" >>played
        if [[ ! $given =~ ${killers[$name]} ]]; then
            echo "pass  $name, chip 0  1 ms"$'\n'"pass  $name, chip 1  1 ms"
            continue
        fi
        [[ $name != e ]] || return 2
        echo "pass  $name, chip 0  1 ms"$'\n'"FAIL  $name, chip 1  1 ms"
        [[ $given != *_6.* || $name != d ]] || echo 'the design hangs: no progress for 600 s'
        return 1
    done
    [[ $given != *" --only"[=\ ]"f "* || $given =~ only=[a-e] ]] || { echo 'FAIL  the design  0 s' && return 1; }
}

# fates_of NUMBER...
fates_of() {
    local BCSIM=fake_bcsim fate=killed run=(--quick) scenarios=({a..f})
    use_netlist() { design=(); }
    seq 9 >mutants
    : >fates
    try_group toy "$@" >>fates
    sed 's/unjudged .*/unjudged/' fates | sort | paste -s -d ,
}

test_only_a_mutant_that_fails_alone_is_killed() {
    expect_equal "$(fates_of {1..9})" '2 killed a,5 killed b,6 unjudged,7 unjudged,9 killed a'
}

test_a_group_goes_on_from_the_scenario_that_it_failed() {
    expect_equal "$(fates_of 1 5)" '5 killed b'
    expect_equal "$(xargs <played)" 'a b b b c d e f'
}

# The exact level would show a register that follows too late.
test_a_netlist_with_quiet_registers_is_exact_and_its_mutants_die() {
    local chip=bct72328s log verdict
    ln -s "$ROOT"/{scripts,rtl,vectors} .
    use_netlist() { design=(--chip "$chip" --top "$chip" --level exact "--dut=rtl/$chip.v" "--dut=$1"); }
    QUIET_REGISTERS=('[a-z_]+')
    yosys -q -p "read_verilog rtl/${chip}_core.v; hierarchy -libdir rtl -top ${chip}_core; prep -flatten
        rename -wire t:\$*dff*; write_rtlil core.il; mutate -list 1 -mode inv -port Q -wire sg -o mutants"
    builds netlist 1 || fail "$(cat netlist-.log)"
    grep -q follow_kick netlist.v
    simulate netlist 1 "vectors/$chip/hello.scn"
    expect_equal "$verdict" failed
}

run_tests "$@"
