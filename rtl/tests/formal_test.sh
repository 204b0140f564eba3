#!/usr/bin/env bash
# The verdicts of scripts/signoff/formal.sh, on a toy chip: a counter from 0 to 5.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

# toy PLAN_LINE...: makes a source tree. Property 0 is true, 1 is false, and 2 is never exercised.
toy() {
    mkdir -p scripts/signoff rtl/formal
    cp "$ROOT"/scripts/signoff/{formal,figures}.sh scripts/signoff/
    cp "$ROOT"/rtl/formal/bc_{pad_map,tx_properties}.v rtl/formal/
    printf '%s\n' 'pad pin 1' 'stimulus toy_stimulus go' "$@" >rtl/formal/toy.sh
    cat >rtl/toy.v <<'EOF'
module toy (input osc, por_n, go, output pin);
  reg [2:0] count;
  always @(posedge osc or negedge por_n)
    if (!por_n) count <= 0; else if (go) count <= count == 5 ? 0 : count + 1;
  assign pin = count[0] ? 1'b0 : 1'bz;
endmodule
EOF
    cat >rtl/formal/toy_proof.v <<'EOF'
module toy_proof (input osc, por_n, go, pin_driven, output [2:0] holds, seen, output lemmas);
  wire pin;
  toy dut (.osc(osc), .por_n(por_n), .go(go), .pin(pin));
  wire [2:0] count = dut.count;
  assign holds = {count != 7, go || count != 3, !(pin_driven && pin)};
  assign seen = {count == 6, 1'b1, pin_driven};
  assign lemmas = count <= 5;
endmodule
EOF
    cat >rtl/formal/toy_stimulus.v <<'EOF'
module toy_stimulus (input osc, output por_n, go, done);
  integer cycle = 0;
  always @(negedge osc) cycle <= cycle + 1;
  assign {por_n, go, done} = {cycle >= 2, 1'b1, cycle == 20};
endmodule
EOF
}

test_each_weakness_is_short() {
    # The replay never violates `false`, so only the solver can reject it. The edit `unrelated`
    # breaks a lemma, and with it the proof, but not the property.
    toy 'property open_drain' "broken push_pull toy.v \"s/? 1'b0/? 1'b1/\"" \
        'property false' "broken unrelated toy.v 's/== 5/== 6/'" 'property vacuous'
    expect_status 0 scripts/signoff/formal.sh toy
    expect_output 'open_drain: proved' 'fails on the broken design push_pull' 'false: NOT PROVED' \
        'vacuous: NOT EXERCISED' 'MISSES the broken design unrelated'
    expect_equal "$(cut -s -f 2,4 "$LAST_OUTPUT" | xargs)" '2/3 short 2/3 short 1/3 short 1/2 short'
}

test_an_edit_that_changes_nothing_is_an_error() {
    toy 'property open_drain' "broken stale toy.v 's/absent//'"
    expect_status 2 scripts/signoff/formal.sh toy
    expect_output 'the edit stale no longer fits rtl/toy.v'
}

test_a_chip_with_no_proof_is_an_error() {
    toy
    touch rtl/other.v
    expect_status 2 scripts/signoff/formal.sh other
    expect_output 'no proof for other'
}

run_tests "$@"
