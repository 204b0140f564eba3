// The wall clock is made up, so that the board can be held up at the worst moments.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "live/pace.h"
#include "sources/random/dice.h"

#define FRAME (10750 * MICROSECOND)
#define BYTE ((Time)1041667)

typedef struct {
    Pace pace;
    Time wall;
    Time now;
    Dice dice;
    Time longest_hold_up;
} Clocks;

static Clocks start(Time longest_hold_up) {
    Clocks clocks = {.wall = 5 * SECOND, .now = SECOND, .longest_hold_up = longest_hold_up};
    pace_begin(&clocks.pace, FRAME, clocks.wall, clocks.now);
    return clocks;
}

static void hold_up(Clocks *clocks) {
    const bool is_long = dice_one_in(&clocks->dice, 4);
    clocks->wall +=
        dice_between(&clocks->dice, 0, is_long ? clocks->longest_hold_up : 20 * MICROSECOND);
}

// Goes round as live.c does until it has sent a byte that comes at `arrival`, and returns the time
// for which the line idled before it.
static Time send_byte(Clocks *clocks, Time arrival) {
    for (const Time before = clocks->now;;) {
        hold_up(clocks);
        const Time wall = clocks->wall;
        hold_up(clocks);
        if (!pace_is_due(&clocks->pace, wall, clocks->now)) {
        } else if (clocks->wall < arrival) {
            clocks->now = pace_idle(&clocks->pace, wall, clocks->now);
        } else {
            hold_up(clocks);
            clocks->now = pace_byte(&clocks->pace, clocks->wall, clocks->now) + BYTE;
            return clocks->now - BYTE - before;
        }
        const Time sleep =
            MILLISECOND * (Time)pace_sleep_ms(&clocks->pace, clocks->wall, clocks->now);
        const bool is_woken = arrival > clocks->wall && arrival < clocks->wall + sleep;
        clocks->wall = is_woken ? arrival : clocks->wall + sleep;
    }
}

static void our_lag_never_splits_a_pair(void **state) {
    (void)state;
    Clocks clocks = start(100 * MILLISECOND);
    for (int pair = 0; pair < 20000; pair++) {
        const Time first = clocks.wall + dice_between(&clocks.dice, 0, 200 * MILLISECOND);
        const Time apart = dice_between(&clocks.dice, 0, 4 * MILLISECOND);
        send_byte(&clocks, first);
        assert_true(send_byte(&clocks, first + apart) <= 8 * MILLISECOND);
    }
}

static void a_real_pause_reaches_the_chip(void **state) {
    (void)state;
    Clocks clocks = start(100 * MICROSECOND);
    for (int pair = 0; pair < 100; pair++) {
        send_byte(&clocks, clocks.wall + 50 * MILLISECOND);
        assert_in_range(send_byte(&clocks, clocks.wall + 25 * MILLISECOND), 23 * MILLISECOND,
                        25 * MILLISECOND);
    }
}

static void a_stream_goes_back_to_back_at_the_baud_rate(void **state) {
    (void)state;
    Clocks clocks = start(100 * MICROSECOND);
    for (int byte = 0; byte < 9600; byte++) {
        assert_true(send_byte(&clocks, 0) == 0 || byte == 0);
    }
    assert_in_range(clocks.wall, 14990 * MILLISECOND, 15010 * MILLISECOND);
}

static void a_chatty_host_does_not_slow_the_clock(void **state) {
    (void)state;
    Clocks clocks = start(100 * MICROSECOND);
    for (Time arrival = clocks.wall; arrival <= 15 * SECOND; arrival += 5 * MILLISECOND) {
        send_byte(&clocks, arrival);
    }
    assert_in_range(clocks.now, 10990 * MILLISECOND, 11010 * MILLISECOND);
}

static void a_slow_simulator_is_measured(void **state) {
    (void)state;
    Clocks clocks = start(1);
    while (clocks.wall < 8 * SECOND) {
        assert_true(pace_is_due(&clocks.pace, clocks.wall, clocks.now));
        const Time step = pace_idle(&clocks.pace, clocks.wall, clocks.now) - clocks.now;
        clocks.now += step;
        clocks.wall += 4 * step + MICROSECOND;
    }
    assert_in_range(100 * clocks.pace.speed, 24, 26);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(our_lag_never_splits_a_pair),
        cmocka_unit_test(a_real_pause_reaches_the_chip),
        cmocka_unit_test(a_stream_goes_back_to_back_at_the_baud_rate),
        cmocka_unit_test(a_chatty_host_does_not_slow_the_clock),
        cmocka_unit_test(a_slow_simulator_is_measured)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
