#!/usr/bin/env bash
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

generate() {
    printf 'chip bc7595\nwait 330ms\nsend 00 3F\npress 7\nwait 30ms\n' >keys.scn
    expect_status 0 "$BCSIM" gen keys.scn -o out
}

# After a change of behaviour that is meant, `make digests` rewrites them.
test_the_bundled_vectors_have_their_digests() {
    expect_status 0 "$BCSIM" gen -j 1 -o out
    cd out
    sha256sum --check --quiet "$ROOT/vectors/digests.sha256"
    expect_equal "$(find . -name '*.vec' | wc -l)" "$(wc -l <"$ROOT/vectors/digests.sha256")"
}

test_vectors_replay_on_the_rtl() {
    expect_status 0 "$BCSIM" gen --random 1 -o out
    expect_status 0 "$BCSIM" run out
    expect_output '^3 passed, 0 failed$'
}

test_a_truncated_vector_is_refused() {
    generate
    head -n 100 out/keys.vec >cut.vec
    expect_status 2 "$BCSIM" run cut.vec
    expect_output '^bcsim: cut.vec:100: the file is truncated'
}

test_one_wrong_bit_in_a_vector_fails() {
    generate
    sed '100s/z$/0/' out/keys.vec >wrong.vec
    expect_status 1 "$BCSIM" run wrong.vec
    expect_output 'dig\[0\] is z, expected 0' 'wrong.vec:100'
}

test_a_vector_is_for_its_own_clock_at_the_exact_level() {
    generate
    expect_status 2 "$BCSIM" run out/keys.vec --sim model --clock 2MHz
    expect_status 0 "$BCSIM" run out/keys.vec --sim model --clock 2MHz --level datasheet
    expect_output 'key-.* pass'
}

test_a_failing_scenario_gives_no_vectors() {
    printf 'chip bc7595\nexpect tx 00\n' >wrong.scn
    expect_status 1 "$BCSIM" gen wrong.scn -o out
    expect_equal "$(find out -name 'wrong*')" ''
}

test_two_scenarios_cannot_share_a_file() {
    mkdir a b
    printf 'chip bc7595\nwait 1ms\n' | tee a/same.scn >b/same.scn
    expect_status 2 "$BCSIM" gen a/same.scn b/same.scn -o out
    expect_output 'would both be written to out/same.vec'
}

# The files in stored/ were written by a release, and must never be changed.
test_stored_files_still_open() {
    expect_status 0 "$BCSIM" run "$HERE/stored"
    expect_output '^6 passed, 0 failed$'
}

run_tests "$@"
