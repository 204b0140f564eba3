#!/usr/bin/env bash
# The verdicts of scripts/signoff/formal.sh, on a toy chip: a counter from 0 to 5.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

# toy ASSERTIONS PLAN_LINE...: makes a source tree. The instance `inputs` assumes that go is high.
toy() {
    mkdir -p scripts rtl/formal
    cp -r "$ROOT/scripts/signoff" scripts/
    cp "$ROOT"/rtl/formal/{bc_pad_map.v,replay.cpp} rtl/formal/
    printf '%s\n' 'pad pin 1' 'stimulus toy_stimulus go' "${@:2}" >rtl/formal/toy.sh
    cat >rtl/toy.v <<'EOF'
module toy (input osc, por_n, go, output pin);
  reg [2:0] count;
  always @(posedge osc or negedge por_n)
    if (!por_n) count <= 0; else if (go) count <= count == 5 ? 0 : count + 1;
  assign pin = count[0] ? 1'b0 : 1'bz;
endmodule
EOF
    cat >rtl/formal/toy_proof.sv <<EOF
module toy_inputs (input go, input [2:0] count);
  always @* begin
    host_goes: assume (go);
    assumed: assert (go || count != 3);
    assumed_at_3: cover (count == 3);
  end
endmodule

module toy_proof (input osc, por_n, go, pin_driven);
  wire pin;
  toy dut (.osc(osc), .por_n(por_n), .go(go), .pin(pin));
  wire [2:0] count = dut.count;
  toy_inputs inputs (.go(go), .count(count));
  reg started = 0;
  always @(posedge osc) started <= 1;
  always @* begin
    starts_in_reset: assume (started || !por_n);
    lemma_range: assert (count <= 5);
    $1
  end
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
    # The replay never violates `unassumed`, so only the solver can reject it. The edit `unrelated`
    # breaks a lemma, and with it the proof, but not the property.
    toy 'open_drain: assert (!(pin_driven && pin)); open_drain_low: cover (pin_driven);
        unassumed: assert (go || count != 3); unassumed_at_3: cover (count == 3);
        vacuous: assert (count != 7); vacuous_at_6: cover (count == 6);
        bare: assert (count != 6);' \
        "broken open_drain push_pull toy.v \"s/? 1'b0/? 1'b1/\"" \
        "broken unassumed unrelated toy.v 's/== 5/== 6/'"
    expect_status 0 scripts/signoff/formal.sh toy
    expect_output 'open_drain: proved' 'fails on the broken design push_pull' '^assumed: proved' \
        'unassumed: NOT PROVED' 'vacuous_at_6: NOT REACHED' 'bare: NO COVER' \
        'MISSES the broken design unrelated'
    expect_equal "$(cut -s -f 2,4 "$LAST_OUTPUT" | xargs)" '4/5 short 3/5 short 1/5 short 1/2 short'
}

test_a_stimulus_that_breaks_an_assumption_is_an_error() {
    toy 'host_never_starts: assume (!por_n);'
    expect_status 2 scripts/signoff/formal.sh toy
    expect_output 'host_never_starts' 'the stimulus breaks an assumption'
}

test_an_edit_that_changes_nothing_is_an_error() {
    toy '' "broken assumed stale toy.v 's/absent//'"
    expect_status 2 scripts/signoff/formal.sh toy
    expect_output 'the edit stale does not fit rtl/toy.v'
}

test_a_chip_with_no_proof_is_an_error() {
    toy ''
    touch rtl/other.v
    expect_status 2 scripts/signoff/formal.sh other
    expect_output 'no proof for other'
}

run_tests "$@"
