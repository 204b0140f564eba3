#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdlib.h>
#include <string.h>

#include "bench/model_device.h"
#include "live/controls.h"
#include "live/dashboard.h"
#include "tests/chips.h"

typedef struct {
    Log log;
    LiveBench live_bench;
    Controls controls;
    Buffer replies;
    Device *model;
    Device *other;
} Rig;

static void note_reply(void *context, uint8_t byte) {
    buffer_add(context, "%02X ", byte);
}

static Rig *begin(const Chip *chip, bool in_lockstep) {
    Rig *rig = allocate(sizeof *rig);
    rig->model = model_device_open(chip, chip->reference_hz);
    rig->other = model_device_open(chip, chip->reference_hz);
    const LiveBenchSetup setup = {.rig = {.chip = chip,
                                          .clock_hz = chip->reference_hz,
                                          .actual = rig->model,
                                          .expected = in_lockstep ? rig->other : NULL},
                                  .board = chip->boards,
                                  .log = &rig->log,
                                  .reply = note_reply,
                                  .context = &rig->replies};
    Error error;
    assert_true(live_bench_begin(&rig->live_bench, &setup, &error));
    rig->controls.live_bench = &rig->live_bench;
    return rig;
}

static void end(Rig *rig) {
    Error error;
    live_bench_end(&rig->live_bench);
    rig->model->close(rig->model, &error);
    rig->other->close(rig->other, &error);
    buffer_free(&rig->replies);
    free(rig);
}

static void type(Rig *rig, const char *keystrokes) {
    for (; *keystrokes; keystrokes++) {
        controls_keystroke(&rig->controls, *keystrokes);
    }
    live_bench_idle(&rig->live_bench, rig->live_bench.host.now + SECOND);
}

static void keystrokes_choose_tap_and_hold_keys(void **state) {
    (void)state;
    Rig *rig = begin(&chip_bc7591, false);
    type(rig, "25\r\r");
    assert_string_equal(rig->replies.text, "19 99 19 99 ");
    buffer_free(&rig->replies);
    type(rig, "\033[C\033OB ");  // one column on, and one row down
    type(rig, "0\033[D\033[A "); // round both edges
    type(rig, " ");
    type(rig, "97 "); // there is no such key, so the 7 starts anew
    assert_string_equal(rig->replies.text, "1E 5F DF 07 ");
    type(rig, "r");
    assert_false(keys_any(rig->live_bench.closed));
    assert_false(rig->controls.wants_quit);
    type(rig, "\033q");
    assert_true(rig->controls.wants_quit);
    end(rig);
}

static bool screen_has(Rig *rig, unsigned width, unsigned height, const char *part) {
    const SerialPort port = {.path = "/dev/pts/9"};
    Canvas canvas = canvas_new(width, height);
    dashboard_draw(&(Dashboard){&rig->live_bench, &port, "the model", 0.25, 95, {0}}, &canvas);
    Buffer text = {0};
    for (unsigned y = 0; y < height; y++) {
        canvas_line(&canvas, y, &text);
    }
    const bool has = strstr(text.text, part);
    buffer_free(&text);
    canvas_free(&canvas);
    return has;
}

static void the_screen_takes_any_size(void **state) {
    (void)state;
    Rig *rig = begin(&chip_bc7591, false);
    for (int i = 0; i < 2 * LOG_LINES; i++) {
        live_bench_send(&rig->live_bench, 0xE5);
    }
    static const char *const parts[] = {"/dev/pts/9", "25% of real time", "X3  L3",
                                        "95",         "is undefined",     "quit"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_true(screen_has(rig, 79, 24, parts[i]));
    }
    assert_true(screen_has(rig, 40, 30, "95"));
    for (size_t i = 0; i < chip_bc7591.board_count; i++) {
        rig->live_bench.setup.board = &chip_bc7591.boards[i];
        assert_true(screen_has(rig, 79, 24, "  3  7 11"));
    }
    for (unsigned size = 0; size < 100; size++) {
        assert_false(screen_has(rig, size, 1 + size * 7 % 40, "MISMATCH"));
    }
    end(rig);
}

static void a_mismatch_is_reported_and_the_board_goes_on(void **state) {
    (void)state;
    Rig *rig = begin(&chip_bc7591, true);
    live_bench_idle(&rig->live_bench, SECOND);
    assert_null(rig->live_bench.mismatch.text);
    rig->other->drive(rig->other, SECOND, chip_bc7591.idle_inputs & ~BC_POR_N);
    type(rig, "");
    type(rig, "3\r");
    assert_non_null(strstr(rig->live_bench.mismatch.text, "mismatch at"));
    assert_int_equal(rig->log.lines[0].kind, LOG_FAILURE);
    assert_true(screen_has(rig, 79, 24, "MISMATCH"));
    assert_string_equal(rig->replies.text, "03 83 ");
    end(rig);
}

static void a_recording_ends_at_the_longest_scenario(void **state) {
    (void)state;
    Recording recording;
    Error error;
    assert_true(recording_open(&recording, "/dev/null", &chip_bc7595, chip_bc7595.boards, &error));
    assert_true(recording_has_room(&recording, 3500 * SECOND));
    assert_false(recording_has_room(&recording, 3599 * SECOND));
    recording_byte(&recording, 3599 * SECOND, 3600 * SECOND, 0);
    assert_int_equal(recording.written_until, 0);
    assert_true(recording_commit(&recording, &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keystrokes_choose_tap_and_hold_keys),
        cmocka_unit_test(the_screen_takes_any_size),
        cmocka_unit_test(a_mismatch_is_reported_and_the_board_goes_on),
        cmocka_unit_test(a_recording_ends_at_the_longest_scenario)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
