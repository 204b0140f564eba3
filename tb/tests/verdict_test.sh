#!/usr/bin/env bash
# What a verdict rests on, and how a failure is told.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

run_subtle() {
    "$BCSIM" run --chip bct72328s --dut "$ROOT"/rtl/*.v "$HERE/broken/subtle_bct72328s.v" \
        --top subtle_bct72328s -j 1 "$@"
}

on_the_model() {
    "$BCSIM" run --chip bct72328s --sim model -j 1 "$@"
}

count_lines() {
    grep -Eac -e "$1" "$LAST_OUTPUT" || true
}

test_a_pass_is_a_short_summary_of_full_groups() {
    expect_status 0 on_the_model --level datasheet --seed 5 --require-all --report r.html
    expect_output 'coverage group +bins hit +total' 'seed 5$'
    expect_no_output '^(pass|skip) |board matrix|not full|no sign-off'
    local groups
    groups=$(count_lines '^  [a-z-]+ +[0-9]+ of [0-9]+ ')
    ((groups > 3 && $(wc -l <"$LAST_OUTPUT") < groups + 12))
    expect_equal "$(count_lines ' ([0-9]+) of \1 ')" "$groups"
    expect_equal "$(grep -Ec '<td class="word">([0-9]+) of \1<' r.html)" "$groups"
}

test_quick_says_that_it_is_no_sign_off() {
    expect_status 0 on_the_model --quick -v --junit j.xml
    expect_output 'no sign-off' '^pass +bct72328s/hello '
    expect_equal "$(count_lines '^pass ')" "$(find "$ROOT/vectors/bct72328s" -name '*.scn' | wc -l)"
    grep -q 'name="caveat" value="--quick is no sign-off' j.xml
    expect_status 2 on_the_model --quick --require-all
    expect_output 'not every bin was hit'
    expect_status 2 on_the_model --quick --thorough
    expect_status 2 on_the_model --thorough "$ROOT/vectors/bct72328s/hello.scn"
    expect_output 'takes no files'
}

test_shards_share_out_every_scenario_once() {
    local shard
    on_the_model -v | awk '$1 == "pass" && $2 !~ /-fill-/ { print $2 }' | sort >whole
    for shard in 1 2 3; do
        expect_status 0 on_the_model -v --shard $shard/3
        expect_output 'this is one shard'
        awk '$1 == "pass" { print $2 }' "$LAST_OUTPUT" >>parts
    done
    expect_equal "$(sort parts)" "$(cat whole)"
}

test_a_shard_with_nothing_to_judge() {
    local folder=$ROOT/vectors/bct72328s
    expect_status 0 run_subtle "$folder"/{reference-power,reference-latching,hello}.scn --shard 2/2
    expect_output 'this shard has no scenario to judge'
    expect_status 2 run_subtle "$folder"/reference-{power,latching}.scn --shard 2/2
    expect_status 2 "$BCSIM" run "$folder/hello.scn" --shard 2/2 --dut missing.v
    echo 'module m(' >bad.v
    expect_status 2 "$BCSIM" run "$folder/hello.scn" --shard 2/2 --dut bad.v
}

test_gen_writes_generated_scenarios_only_on_request() {
    expect_status 2 "$BCSIM" gen --chip bct72328s -o out --only '*/mixed-1'
    expect_output "no scenario is named '\*/mixed-1'"
    expect_status 0 "$BCSIM" gen --chip bct72328s -o out --only '*/mixed-1' --generated
    expect_status 0 "$BCSIM" run --sim model out/bct72328s/mixed-1.vec
}

test_a_fault_that_only_generated_stimulus_finds_is_shrunk() {
    expect_status 2 run_subtle --only '*/hello' --only '*/helo'
    expect_output "no scenario is named '\*/helo'"
    expect_status 0 run_subtle --plusarg +sleepy --only '*/hello'
    expect_status 1 run_subtle --plusarg +sleepy --only '*/quiet-*' --only '*/hello'
    expect_output '^      rule [a-z-]+ at' 'shrunk to: +bcsim-out/bct72328s-.*\.scn'
    (($(grep -vc '^#' bcsim-out/*.scn) <= 8))
    expect_status 1 bash -c "$(sed -n 's/^ *reproduce: *//p' "$LAST_OUTPUT")"
    expect_status 0 run_subtle bcsim-out/*.scn
}

test_a_failure_at_the_ac_limits_says_which_and_what_is_needed() {
    printf '%s\n' 'timing limits' 'send 40' 'send C0 55*14' 'send 8F' 'wait 20ms' >s.scn
    expect_status 1 run_subtle --plusarg +oversampled --clock 10MHz --frame 4.096ms s.scn
    expect_output 'rule serial-timing at .*the design needs a DIN hold time of (9[0-9]|10[0-2]) ns, where the AC table allows 20 ns \('
    expect_equal "$(count_lines '^  [a-z-]+ +FAIL')" 1
}

test_another_fault_is_not_laid_to_a_quick_host() {
    printf '%s\n' 'timing high 600ns low 600ns' 'send 40' 'send C0 FF*14' 'send 8F' 'wait 2.1s' >s.scn
    expect_status 1 run_subtle --plusarg +sleepy s.scn
    expect_no_output 'rule serial-timing'
}

test_a_cause_is_told_in_full_once() {
    expect_status 1 run_subtle --plusarg +oversampled --level exact --quick --only '*/ac-limits-*'
    expect_equal "$(count_lines 'mismatch at') $(count_lines '^FAIL .*mismatch again$')" '1 1'
}

test_the_earliest_cause_leads_and_a_loop_is_told_once() {
    printf '%s\n' 'send 40' 'send C0 FF*14' 'send 8F' 'wait 2.1s' 'repeat 5' 'expect leds 0 1FF' end >s.scn
    expect_status 1 run_subtle --plusarg +sleepy s.scn
    sed -n 2p "$LAST_OUTPUT" | grep -E '^ +rule [a-z-]+ at 20[0-9][0-9]\.[0-9]+ ms'
    expect_equal "$(count_lines 's.scn:6:')" 1
    expect_output 's.scn:6: .*fails 5 times'
}

test_line_coverage_names_the_lines_that_never_ran() {
    local examples=$ROOT/docs/examples line
    printf '%s\n' 'send 40' 'send C0 FF*14' 'send 8F' 'wait 20ms' >s.scn
    expect_status 0 "$BCSIM" run s.scn --chip bct72328s --clock 1MHz --coverage counts \
        --dut "$examples"/my_{bct72328s,serial}.v
    expect_output '^line coverage: [0-9]+ of [0-9]+ lines run'
    # The scenario has no read, and it does clock bits in.
    line=$(grep -n 'pull_low <= !answer' "$examples/my_serial.v" | cut -d: -f1)
    grep -F "my_serial.v:$line: pull_low <= !answer" counts/lines-never-run.txt
    sed -n '/^SF:.*my_serial.v$/,/^end_of_record$/p' counts/lines.info >serial.info
    grep -x "DA:$line,0" serial.info
    line=$(grep -n 'bits <= bits + 1' "$examples/my_serial.v" | cut -d: -f1)
    grep -E "^DA:$line,[1-9]" serial.info
    expect_equal "$(grep -c '^SF:' counts/lines.info)" 2
}

test_every_kind_of_warning_is_shown_and_repeats_are_counted() {
    printf '%s\n' 'chip bc7591' 'wait 331ms' 'repeat 9' 'send E5 00' end 'baud +4.4%' 'send 80 01' 'wait 40ms' >s.scn
    expect_status 0 "$BCSIM" run --sim model s.scn
    expect_equal "$(count_lines 'warning: .*E5 00')" 1
    expect_output 'warning: .*: 9 times in all, 8 more than shown' 'warning: .*baud'
}

test_a_long_reset_puts_the_scenario_off() {
    expect_status 0 "$BCSIM" run --sim model --reset-time 400ms "$ROOT"/vectors/*/{hello,power-up}.scn
    printf 'chip bc7591\nwait 1ms\n' >s.scn
    expect_status 0 "$BCSIM" gen s.scn --reset-time 50us -o .
    grep -E '^i 50000 1' s.vec
    expect_status 2 "$BCSIM" run --sim model s.vec --reset-time 50us
}

test_many_traces_give_one_verdict() {
    local name folder=$ROOT/vectors/bct72328s
    for name in hello keys-display-off; do
        expect_status 0 "$BCSIM" run --sim model "$folder/$name.scn" --wave $name.vcd
    done
    expect_status 0 "$BCSIM" check --chip bct72328s hello.vcd
    expect_output 'key-scan-off +not exercised'
    expect_status 0 "$BCSIM" check --chip bct72328s hello.vcd keys-display-off.vcd
    expect_output '^pass +hello.vcd' 'key-scan-off +pass'
    expect_equal "$(count_lines 'rules +verdict')" 1
    expect_status 2 "$BCSIM" check --chip bct72328s hello.vcd keys-display-off.vcd --require-all --junit j.xml
    expect_output 'not every rule was exercised'
    grep -q '<error message="not every rule' j.xml
    printf '%s\n' 'send 40' 'send C0 FF*14' 'send 8F' 'wait 2.1s' >s.scn
    expect_status 1 run_subtle --plusarg +sleepy s.scn --wave dark.vcd
    expect_status 1 "$BCSIM" check --chip bct72328s --scope dut dark.vcd
    expect_status 2 "$BCSIM" check --chip bct72328s hello.vcd missing.vcd
    expect_no_output 'passed'
}

run_tests "$@"
