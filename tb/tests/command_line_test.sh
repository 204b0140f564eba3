#!/usr/bin/env bash
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

refuses() {
    local cause=$1
    shift
    expect_status 2 "$BCSIM" "$@"
    expect_output "$cause"
}

test_bad_usage_says_why() {
    printf 'chip bc7595\nwait 1ms\n' >s.scn
    refuses '^Usage'
    refuses "did you mean 'run'" rnu
    refuses "did you mean '--clock'" run --clcok 1MHz
    refuses "'gen' takes no --dut" gen --dut x.v
    refuses 'needs a value' run --seed
    refuses 'from 921.6 kHz to 100 MHz' run s.scn --clock 900kHz
    refuses 'the shard must be' run --shard 3/2
    refuses 'goes with --dut' run --top x
    refuses 'needs --chip' run --dut x.v
    refuses '.vcd or .fst' run s.scn --wave w.txt
    refuses 'of one scenario' run --wave w.vcd
    refuses 'it is for bc7595, not bc7591' run s.scn --chip bc7591
    refuses 'cannot read missing.scn' run missing.scn
    refuses 'needs -o DIR' gen
    refuses 'takes one or more traces' check
    mkdir empty
    refuses 'has no .scn or .vec' run empty
}

test_the_man_page_has_every_option() {
    local command option
    expect_status 0 "$BCSIM" --version
    expect_output '^bcsim [0-9]+\.[0-9]+\.[0-9]+$'
    for command in run gen check wave live; do
        expect_status 0 "$BCSIM" $command --help
        expect_output "^Usage: bcsim $command"
        while read -r option; do
            grep -Fq -e "${option//-/\\-}" "$ROOT/docs/bcsim.1" || fail "the man page lacks $option"
        done < <(grep -Eo -e '--[a-z-]+' "$LAST_OUTPUT")
    done
}

test_shards_split_a_run_with_nothing_lost() {
    local shard
    "$BCSIM" run --sim model --chip bct72328s --random 7 -v | grep '^pass' | sort >whole
    for shard in 1 2 3; do
        "$BCSIM" run --sim model --chip bct72328s --random 7 -v --shard $shard/3 | grep '^pass'
    done | sort >parts
    expect_equal "$(wc -l <whole)" 7
    cmp whole parts
}

test_output_is_the_same_for_any_number_of_workers_and_plain_in_a_pipe() {
    "$BCSIM" run --sim model --chip bct72328s -j 1 >one 2>&1
    "$BCSIM" run --sim model --chip bct72328s -j 5 >five 2>&1
    cmp one five
    expect_equal "$(tr -cd '\033\r' <one)" ''
}

test_colour_is_for_terminals_without_no_color() {
    printf 'chip bc7595\nwait 1ms\n' >s.scn
    # shellcheck disable=SC2016 # script's own shell expands it
    local command='"$BCSIM" run --sim model s.scn'
    TERM=xterm NO_COLOR='' expect_status 0 script -qec "$command" /dev/null
    expect_output $'\033\\[32mpass'
    TERM=xterm NO_COLOR=1 expect_status 0 script -qec "$command" /dev/null
    expect_no_output $'\033\\[[0-9;]*m'
}

test_files_as_people_save_them_give_the_same_vectors() {
    printf 'chip bc7591\nwait 330ms\nsend 80 0A\nwait 2500us\n' >clean.scn
    printf '\xEF\xBB\xBFCHIP\tBC7591 # \xB2\xE2\xCA\xD4\r\nWait 330 MS\r\nsend 0x80, 0x0a\r\nwait 2500\xC2\xB5s' >messy.scn
    printf 'chip bc7591\r\nwait .33s\r\nsend 80 A\r\nwait 2500 µs\r\n' | iconv -f UTF-8 -t UTF-16 >wide.scn
    printf 'chip bc7591\nwait 330ms\nsend 80 0A\nwait 2500\xB5s # caf\xE9\n' >latin.scn
    expect_status 0 "$BCSIM" gen clean.scn messy.scn wide.scn latin.scn -o .
    cmp clean.vec messy.vec
    cmp clean.vec wide.vec
    cmp clean.vec latin.vec
    sed 's/$/\r/' clean.vec | tr '[:lower:]' '[:upper:]' | iconv -t UTF-16 >saved.vec
    expect_status 0 "$BCSIM" run --sim model saved.vec
}

test_a_scenario_can_come_from_a_pipe() {
    expect_status 1 "$BCSIM" run --sim model <(printf 'chip bc7591\nexpect tx 00\n')
    expect_output ':2: tx gave nothing'
}

run_tests "$@"
