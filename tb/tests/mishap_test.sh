#!/usr/bin/env bash
# A full disk, a bad folder, a signal, a rival run or a hung design leaves nothing half done.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../scripts/testing.sh"

# A limit on file size makes writes fail as a full disk does.
on_a_small_disk() {
    (ulimit -f 200 && "$@")
}

test_a_full_disk_keeps_the_old_files() {
    printf 'chip bc7591\nwait 1s\n' >s.scn
    echo old | tee s.vec >s.vcd
    expect_status 2 on_a_small_disk "$BCSIM" gen s.scn -o .
    expect_output 'cannot write .*s.vec'
    expect_status 2 on_a_small_disk "$BCSIM" run --sim model s.scn --wave s.vcd
    expect_equal "$(cat s.vec s.vcd)" $'old\nold'
    expect_equal "$(find . -name '*.partial')" ''
    expect_status 2 "$BCSIM" run --sim model s.scn --junit /dev/full
}

test_a_folder_that_cannot_be_made() {
    printf 'chip bc7591\nwait 1ms\n' >s.scn
    expect_status 2 "$BCSIM" gen s.scn -o s.scn/out
    expect_output 'cannot make the folder s.scn'
    expect_status 2 "$BCSIM" run --sim model s.scn --report missing/r.html
    expect_output 'cannot write missing/r.html'
}

test_a_signal_leaves_no_file_or_process() {
    local signal status pid
    mkdir tmp
    printf 'chip bc7591\nwait 3000s\n' >"long-$$.scn"
    for signal in INT TERM; do
        TMPDIR=$PWD/tmp "$BCSIM" run --sim icarus "long-$$.scn" --wave w.vcd --junit j.xml &
        pid=$!
        until compgen -G 'w.vcd*' >/dev/null; do
            kill -0 $pid
            sleep 0.05
        done
        kill -$signal $pid
        status=0
        wait $pid || status=$?
        ((status > 128))
        expect_equal "$(find . -mindepth 1 | sort | xargs)" "./long-$$.scn ./tmp"
        expect_equal "$(find /proc/[0-9]*/cwd -maxdepth 0 -lname "$PWD" -printf '%h/comm\n' 2>/dev/null |
            xargs cat 2>/dev/null | grep -E 'bcsim|vvp' || true)" ''
    done
}

test_two_runs_can_write_the_same_file() {
    printf 'chip bc7591\nwait 2s\n' >s.scn
    "$BCSIM" gen s.scn -o . &
    "$BCSIM" gen s.scn -o .
    wait $!
    expect_status 0 "$BCSIM" run --sim model s.vec
}

write_design() {
    cat >design.v <<END
module bc7595(input osc, por_n, rx, output tx, output [7:0] seg, inout [5:0] dig);
  integer cycles = 0;
  always @(posedge osc) cycles <= cycles + 1;
  $1
endmodule
END
    printf 'chip bc7595\nwait 5ms\n' >s.scn
}

test_a_hang_is_a_failure() {
    write_design 'always @(posedge osc) while (cycles == 100) begin end'
    expect_status 1 "$BCSIM" run s.scn s.scn --sim icarus --dut design.v --timeout 2
    expect_output 'the simulation hangs' '1 more not run' '^0 passed, 1 failed$'
}

# Only a design that ignores the falling edge may have it skipped.
test_a_fault_between_two_rising_edges_is_seen() {
    write_design "reg late = 0; always @(negedge osc) late <= cycles == 100; assign tx = late && cycles == 100 ? 1'b1 : 1'bz;"
    expect_status 1 "$BCSIM" run s.scn --dut design.v --level exact --verdict-only
    expect_output 'cycle 100, at the falling edge: tx is 1'
    write_design "assign tx = cycles == 100 && !osc ? 1'b1 : 1'bz;"
    expect_status 1 "$BCSIM" run s.scn --dut design.v --level exact --verdict-only
    expect_output 'cycle 100, at the falling edge: tx is 1'
}

test_an_output_never_replaces_an_input_or_another_output() {
    printf 'chip bc7591\nwait 331ms\nsend 80 01\nwait 30ms\n' >s.scn
    expect_status 0 "$BCSIM" run --sim model s.scn --wave cap.vcd
    printf 'chip bc7591\nreplay cap.vcd rx=rx\n' >replays.scn
    echo 'module m; endmodule' >m.v
    ln cap.vcd twin.vcd
    ln -s s.scn link.xml
    cksum ./*.* >../before
    local arguments
    for arguments in 'check cap.vcd --chip bc7591 --report cap.vcd' 'check cap.vcd --chip bc7591 --junit ./twin.vcd' \
        'run --sim model s.scn --junit link.xml' 'run --sim model replays.scn --wave cap.vcd' \
        'run s.scn --dut m.v --report m.v'; do
        # shellcheck disable=SC2086 # several words
        expect_status 2 "$BCSIM" $arguments
        expect_output 'it is also an input'
    done
    expect_status 2 "$BCSIM" run --sim model s.scn --junit both --report ./both
    expect_output 'two outputs have that path'
    cksum ./*.* | diff ../before -
    expect_status 2 "$BCSIM" run --sim model s.scn --wave both.vcd --report both.vcd
    expect_output 'two outputs have that path'
}

test_namesakes_keep_their_own_files() {
    mkdir a a-b other
    printf 'chip bc7591\nexpect leds 0 01\n' | tee a/b-c.scn a-b/c.scn >other/c.scn
    expect_status 1 "$BCSIM" run --sim model a/b-c.scn a-b/c.scn --shard 1/2
    expect_status 1 "$BCSIM" run --sim model a/b-c.scn a-b/c.scn --shard 2/2
    expect_equal "$(echo bcsim-out/*.vcd)" 'bcsim-out/a-b-c.2.vcd bcsim-out/a-b-c.vcd'
    expect_status 2 "$BCSIM" gen a-b/c.scn other/c.scn -o out --shard 2/2
    expect_output 'would both be written to out/c.vec'
}

without_stdout() {
    "$@" >&-
}

with_only_stdout() {
    "$@" <&- 2>&-
}

test_closed_streams_leave_the_files_alone() {
    printf 'chip bc7591\nshow\n' >s.scn
    expect_status 2 without_stdout "$BCSIM" run --sim model s.scn --junit j.xml --report r.html
    expect_output 'cannot write to standard output'
    xmllint --noout j.xml r.html
    expect_status 2 with_only_stdout "$BCSIM" run --sim model s.scn --wave none/w.vcd --junit j.xml
    xmllint --noout j.xml
}

test_what_a_worker_prints_is_never_lost_in_silence() {
    printf 'chip bc7591\nrepeat 1000\nshow\nend\n' >s.scn
    expect_status 2 on_a_small_disk "$BCSIM" run --sim model s.scn
    expect_output 'cannot store what the simulation prints'
    TMPDIR=$PWD/missing expect_status 2 "$BCSIM" run --sim model s.scn
    expect_output 'cannot make a file in .*/missing'
}

test_a_long_command_is_reproduced_whole() {
    write_design "assign tx = 1'b1;"
    local defines=(-DNAME_{1000..1999})
    expect_status 1 "$BCSIM" run s.scn --sim icarus --dut design.v --level exact "${defines[@]}"
    expect_output 'reproduce: .* NAME_1000 .* NAME_1999$'
}

test_a_design_that_does_nothing_never_passes() {
    write_design ''
    expect_status 1 "$BCSIM" run s.scn --sim icarus --dut design.v
    expect_output 'no output ever changed'
}

run_tests "$@"
