#!/usr/bin/env bash
# --junit and --report. The page is well-formed XML too, so xmllint can query both.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"

files=(--junit j.xml --report r.html)

# scenario FILE VALUE: shows a 1, and expects that value.
scenario() {
    printf '%s\n' 'chip bc7595' 'wait 330ms' 'send 80 01' 'wait 60ms' "expect leds 0 $2" >"$1"
}

# holds FILE XPATH...
holds() {
    local file=$1 condition
    shift
    for condition in "$@"; do
        [[ $(xmllint --xpath "boolean($condition)" "$file") == true ]] || fail "$file: not $condition"
    done
}

test_a_run_has_a_case_and_a_panel_for_each_scenario() {
    scenario good.scn 06
    scenario wrong.scn 0A
    printf '%s\n' 'chip bc7595' reference-only 'wait 1ms' >ours.scn
    expect_status 1 "$BCSIM" run --sim model --level datasheet --seed 77 --clock 2MHz \
        good.scn wrong.scn ours.scn "${files[@]}"
    holds j.xml '/testsuites[@tests=3 and @failures=1 and @errors=0 and not(@skipped)]' \
        '//testsuite[@tests=3 and @skipped=1]' \
        '//testcase[@name="good" and @classname="bc7595" and not(*)]' \
        '//testcase[@name="wrong"]/failure[contains(@message, "shows 06, expected 0A")]' \
        '//testcase[@name="ours"]/skipped' '//property[@name="seed" and @value="77"]'
    holds r.html '//h1="FAIL"' '//header/p[contains(., "1 passed, 1 failed, 1 left out")]' \
        '//dd="77"' '//dd="BC7595 at 2 MHz"' "//dd=\"$("$BCSIM" --version | cut -d' ' -f2)\"" \
        '//tr[td="scan-rate" and td="pass" and contains(td[3], "98.") and contains(td[4], "93.6")]' \
        '//tr[td="key-response" and td="not exercised"]' \
        '//article[contains(h3, "good")]//path[@class="lit"]' \
        '//article[contains(h3, "wrong")][.//*[@class="extra"] and .//*[@class="missing"]]' \
        '//svg[@class="waves"]//text="dig[5:0]"' 'not(//use[not(substring(@href, 2) = //g/@id)])' \
        'not(//script | //link | //@src | //@href[not(starts-with(., "#"))])'
}

test_hostile_names_stay_text() {
    local name=$'<script>&"\'\x01\xff\xc0]]>\n键'
    scenario "$name.scn" 00
    expect_status 1 "$BCSIM" run --sim model "$name.scn" "${files[@]}"
    holds j.xml '//testcase[starts-with(@name, "<script>&") and contains(@name, "\x01\xFF\xC0]]>")]'
    holds r.html '//h3[contains(., "<script>&") and contains(., "键")]' 'not(//script)'
}

test_an_early_stop_is_told() {
    scenario a.scn 00
    scenario b.scn 06
    expect_status 1 "$BCSIM" run --sim model --fail-fast a.scn b.scn "${files[@]}"
    holds r.html '//header/p[contains(., "1 not run")]'
}

# A BC7591 trace that has only DIG, with these changes.
trace() {
    printf '%s\n' "\$timescale 1us \$end \$scope module t \$end" "\$var wire 8 d dig \$end" \
        "\$upscope \$end \$enddefinitions \$end" "$@" >t.vcd
}

test_a_check_has_a_case_for_each_rule() {
    scenario good.scn 06
    expect_status 0 "$BCSIM" run --sim model good.scn --wave t.vcd
    expect_status 0 "$BCSIM" check t.vcd --chip bc7595 --scope model "${files[@]}"
    expect_output 'the last whole frame' '^ +\|$' '05  04  03  02  01  00'
    holds j.xml '//testsuite[@tests=count(//testcase) and @skipped=count(//skipped)]' \
        '//testcase[@name="scan-rate"]/system-out[contains(., "measured: 98.")]' \
        '//testcase[@name="key-response"]/skipped' 'not(//failure | //error)'
    holds r.html '//h1="PASS"' '//path[@class="lit"]'
}

test_a_broken_rule_has_its_diagram() {
    trace '#0 b11111111 d' '#1000 b11111110 d' '#2000 b11111100 d' '#2500 b11111111 d' '#9000'
    expect_status 1 "$BCSIM" check t.vcd --chip bc7591 "${files[@]}"
    holds j.xml '//testcase[@name="one-digit"]/failure'
    holds r.html '//h1="FAIL"' '//tr[td="one-digit" and td="FAIL"]' \
        '//svg[@class="waves"][.//text="dig[1]" and .//text="11111100"]'
}

test_a_check_that_judges_nothing_is_an_error() {
    trace '#0 b11111111 d' '#10'
    expect_status 2 "$BCSIM" check t.vcd --chip bc7591 "${files[@]}"
    holds j.xml '/testsuites[@errors=1]' '//error'
    holds r.html '//h1="NO VERDICT"'
}

run_tests "$@"
