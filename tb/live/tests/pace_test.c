// The wall clock is made up, so that the board can be held up at the worst moments.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "live/pace.h"
#include "random/dice.h"

#define FRAME (10750 * MICROSECOND)
#define BYTE ((Time)1041667)

typedef struct {
    Pace pace;
    Time wall;
    Time now;
    Dice dice;
    Time longest_hold_up;
} Board;

static Board start(Time longest_hold_up) {
    Board board = {.wall = 5 * SECOND, .now = SECOND, .longest_hold_up = longest_hold_up};
    pace_begin(&board.pace, FRAME, board.wall, board.now);
    return board;
}

static void hold_up(Board *board) {
    const bool is_long = dice_below(&board->dice, 4) == 0;
    board->wall += dice_below(&board->dice, is_long ? board->longest_hold_up : 20 * MICROSECOND);
}

// Goes round as live.c does until it has sent a byte that comes at `arrival`, and returns the time
// for which the line idled before it.
static Time send_byte(Board *board, Time arrival) {
    for (const Time before = board->now;;) {
        hold_up(board);
        const Time wall = board->wall;
        hold_up(board);
        if (!pace_is_due(&board->pace, wall, board->now)) {
        } else if (board->wall < arrival) {
            board->now = pace_idle(&board->pace, wall, board->now);
        } else {
            hold_up(board);
            board->now = pace_byte(&board->pace, board->wall, board->now) + BYTE;
            return board->now - BYTE - before;
        }
        const Time sleep = MILLISECOND * (Time)pace_sleep_ms(&board->pace, board->wall, board->now);
        const bool is_woken = arrival > board->wall && arrival < board->wall + sleep;
        board->wall = is_woken ? arrival : board->wall + sleep;
    }
}

static void our_lag_never_splits_a_pair(void **state) {
    (void)state;
    Board board = start(100 * MILLISECOND);
    for (int pair = 0; pair < 20000; pair++) {
        const Time first = board.wall + dice_below(&board.dice, 200 * MILLISECOND);
        const Time apart = dice_below(&board.dice, 4 * MILLISECOND);
        send_byte(&board, first);
        assert_true(send_byte(&board, first + apart) <= 8 * MILLISECOND);
    }
}

static void a_real_pause_reaches_the_chip(void **state) {
    (void)state;
    Board board = start(100 * MICROSECOND);
    for (int pair = 0; pair < 100; pair++) {
        send_byte(&board, board.wall + 50 * MILLISECOND);
        assert_in_range(send_byte(&board, board.wall + 25 * MILLISECOND), 23 * MILLISECOND,
                        25 * MILLISECOND);
    }
}

static void a_stream_goes_back_to_back_at_the_baud_rate(void **state) {
    (void)state;
    Board board = start(100 * MICROSECOND);
    for (int byte = 0; byte < 9600; byte++) {
        assert_true(send_byte(&board, 0) == 0 || byte == 0);
    }
    assert_in_range(board.wall, 14990 * MILLISECOND, 15010 * MILLISECOND);
}

static void a_chatty_host_does_not_slow_the_clock(void **state) {
    (void)state;
    Board board = start(100 * MICROSECOND);
    for (Time arrival = board.wall; arrival <= 15 * SECOND; arrival += 5 * MILLISECOND) {
        send_byte(&board, arrival);
    }
    assert_in_range(board.now, 10990 * MILLISECOND, 11010 * MILLISECOND);
}

static void a_slow_simulator_is_measured(void **state) {
    (void)state;
    Board board = start(1);
    while (board.wall < 8 * SECOND) {
        assert_true(pace_is_due(&board.pace, board.wall, board.now));
        const Time step = pace_idle(&board.pace, board.wall, board.now) - board.now;
        board.now += step;
        board.wall += 4 * step + MICROSECOND;
    }
    assert_in_range(100 * board.pace.speed, 24, 26);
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
