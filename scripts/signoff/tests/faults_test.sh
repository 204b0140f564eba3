#!/usr/bin/env bash
# The example designs pass, and every rule of every chip fails for some fault in them.
# `make faults` tries all the faults and legal variants.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../testing.sh"
# shellcheck source=scripts/signoff/examples.sh
source "$ROOT/scripts/signoff/examples.sh"

run_example() {
    "$BCSIM" run -v -j 1 --verdict-only "$@" "${example[@]}"
}

# passes CHIP SCENARIO...
passes() {
    local name scenarios=()
    load_chip "$1"
    use_example
    shift
    for name in "$@"; do scenarios+=("$ROOT/vectors/$chip/$name.scn"); done
    expect_status 0 run_example "${scenarios[@]}"
    expect_output "datasheet level" "^$# passed, 0 failed"
}

test_my_bc7591_passes() {
    passes bc7591 hello baud-error deadline frame-error keys-order power-up rotate send-zero
}

test_my_bc7595_passes() {
    passes bc7595 hello board-scheme2 dim-levels keys-display keys-reset
}

# The RESET falls between a column's strobe and its sample, so key 1 waits for the next scan.
test_keys_held_through_a_reset_may_come_in_any_order() {
    load_chip bc7595
    use_example
    printf '%s\n' 'wait 786123338ns' 'press 1 3 5 6 8 11 13 14 16 19 21 24 26 27 29 32 34' \
        'wait 547879492ns' RESET 'wait 332ms' >reset.scn
    expect_status 0 run_example reset.scn -v
    expect_equal "$(grep -Eo 'key [13] pressed' "$LAST_OUTPUT" | cut -d ' ' -f 2 | xargs)" '1 3 3 1'
}

test_my_bct72328s_passes() {
    load_chip bct72328s
    use_example
    expect_status 0 run_example --quick
    expect_output "^[1-9][0-9]* passed, 0 failed" "only for the reference"
    expect_equal "$(listed_rules <"$LAST_OUTPUT" | grep -v ' pass$')" "no-x not"
    expect_status 0 run_example --sim icarus "$ROOT/vectors/bct72328s/hello.scn"
    expect_output "no-x +pass"
}

# only_exercises CHIP SCENARIO RULE...: those rules pass, and no other has a verdict.
only_exercises() {
    load_chip "$1"
    use_example
    printf '%b' "$2" >little.scn
    expect_status 0 run_example little.scn
    expect_equal "$(listed_rules <"$LAST_OUTPUT" | awk '$2 != "not" { print $1 }' | xargs)" "${*:3}"
}

test_a_rule_that_was_not_exercised_does_not_pass() {
    only_exercises bc7591 'wait 400ms\nUART_SEND_0\nwait 5ms\n' power-up-quiet open-drain \
        scan-rate one-digit picture ghost-light tx-frame tx-bit-time send-zero
    only_exercises bct72328s 'wait 1ms\nsend 8F\nwait 30ms\n' display-on one-grid frame pulse-width
}

# Of a rule's faults that a written scenario shows, the last in the table is tried.
every_rule_catches_a_fault() {
    local rules rule fault name scenario simulator
    load_chip "$1"
    write_changeable changeable.v
    use_example changeable.v
    # It is the faults that fail, and not the copy that holds them.
    expect_status 0 run_example "$ROOT/vectors/$chip/hello.scn"
    rules=$(listed_rules <"$LAST_OUTPUT" | cut -d ' ' -f 1)
    [[ $rules == *picture* ]] || fail "no rules are listed"
    # Icarus is slow, and an X needs no power-up delay to show.
    printf 'wait 1ms\nsend 8F\nwait 5ms\n' >brief.scn
    for rule in $rules; do
        fault=$(changes | awk -v rule="$rule" '$3 == rule && $4 != "default" { last = $2 " " $4 } END { print last }')
        [[ $fault ]] || fail "no fault of $chip is for the rule $rule"
        read -r name scenario <<<"$fault"
        scenario=$ROOT/vectors/$chip/$scenario.scn
        simulator=$(simulator_for_rule "$rule")
        [[ $simulator != icarus ]] || scenario=brief.scn
        expect_status 1 run_example "$scenario" --plusarg "+change=$name" --sim "$simulator"
        expect_output "^  $rule +FAIL" "^ +rule [a-z-]+ at .* \(datasheet: .+\)$"
    done
}

test_every_rule_of_bc7591_catches_a_fault() {
    every_rule_catches_a_fault bc7591
}

test_every_rule_of_bc7595_catches_a_fault() {
    every_rule_catches_a_fault bc7595
}

test_every_rule_of_bct72328s_catches_a_fault() {
    every_rule_catches_a_fault bct72328s
}

test_a_change_that_no_longer_fits_the_design_is_refused() {
    # shellcheck disable=SC2016  # the backquotes are the table's
    printf '%s\n' 'fault stale any picture hello' '  - `no_such_signal` => 0' >stale.changes
    expect_status 2 awk -v chip=bc7591 -f "$ROOT/scripts/signoff/inject.awk" stale.changes \
        "$ROOT/docs/examples/my_sender.v"
    expect_output "^stale.changes:2: the text occurs 0 times"
}

run_tests "$@"
