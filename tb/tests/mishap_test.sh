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

test_a_design_that_does_nothing_never_passes() {
    write_design ''
    expect_status 1 "$BCSIM" run s.scn --sim icarus --dut design.v
    expect_output 'no output ever changed'
}

run_tests "$@"
