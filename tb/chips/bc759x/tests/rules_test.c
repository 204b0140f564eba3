// The rules at their edges, on an exact stream from power-on.
#include "chips/bc759x/tests/rig.h"

#define SEGMENT_A (1u << BC7595_SEG_SHIFT)

static void a_wrong_register_is_filed_under_the_rule_that_fits(void **state) {
    (void)state;
    Bc759xTrial trial = {.scenario = "DECODE_WT 0 6\nwait 50ms",
                         .as_if = "DIRECT_WT 0 7C\nwait 50ms"};
    bc759x_expect_failure(trial, BC759X_RULE_PICTURE, "shows 7C, expected 7D");
    trial.as_if = "wait 60ms";
    bc759x_expect_failure(trial, BC759X_RULE_PICTURE, "shows 00, expected 7D");
    // This chip's scan begins at 335 ms.
    trial = (Bc759xTrial){.scenario = "wait 330ms\nDECODE_WT 0 6\nwait 50ms",
                          .from_power_on = true,
                          .as_if = "wait 35ms\npower cycle\nwait 350ms"};
    bc759x_expect_failure(trial, BC759X_RULE_POWER_UP_READY, "shows 00, expected 7D");
    trial = (Bc759xTrial){.scenario = "wait 10ms\nbaud +3.5%\nsend 00 11\nwait 50ms",
                          .as_if = "wait 70ms"};
    bc759x_expect_failure(trial, BC759X_RULE_RX_BAUD, "over 3% off");
}

static void ff_ff_must_be_answered_far_off_the_baud_rate(void **state) {
    (void)state;
    static const char *const scenarios[] = {"gap 1ms\nbaud 16000\nsend FF FF\nwait 110ms",
                                            "gap 1ms\nbaud 6858\nsend FF FF\nwait 110ms"};
    for (size_t i = 0; i < COUNT_OF(scenarios); i++) {
        Bc759xTrial trial = {.scenario = scenarios[i]};
        assert_string_equal(bc759x_expect_pass(trial, BC759X_RULE_RX_BAUD)->log,
                            "command: FF FF: UART_SEND_0\n");
        trial.as_if = "wait 120ms";
        bc759x_expect_failure(trial, BC759X_RULE_RX_BAUD, "no 00 on tx");
    }
}

static void other_bytes_far_off_the_baud_rate_are_open(void **state) {
    (void)state;
    static const char *const scenarios[] = {"gap 1ms\nbaud 17000\nsend FF FF\nwait 110ms",
                                            "baud 16000\nsend FF FF\nwait 110ms",
                                            "send 00\nbaud 7000\nsend FF\nwait 110ms"};
    for (size_t i = 0; i < COUNT_OF(scenarios); i++) {
        bc759x_expect_skip((Bc759xTrial){.scenario = scenarios[i], .as_if = "wait 120ms"},
                           BC759X_RULE_RX_BAUD, "no command");
    }
}

static void a_short_deadline_passes_with_a_warning(void **state) {
    (void)state;
    Bc759xTrial trial = {
        .scenario =
            "send 00\nwait 11ms\nsend 0F\nwait 50ms\nsend 01\nwait 17.9ms\nsend 0F\nwait 50ms"};
    assert_string_equal(
        bc759x_expect_pass(trial, BC759X_RULE_PICTURE)->results[BC759X_RULE_DEADLINE].warning, "");
    trial.as_if = "send 00 0F\nwait 140ms";
    bc759x_expect_words(
        bc759x_expect_pass(trial, BC759X_RULE_PICTURE)->results[BC759X_RULE_DEADLINE].warning,
        "after 17.9 ms of idle line (it kept one for 11 ms)");
    trial =
        (Bc759xTrial){.scenario = "send 00\nwait 18ms\nsend 0F\nwait 50ms", .as_if = "wait 80ms"};
    assert_string_equal(bc759x_try(trial)->results[BC759X_RULE_DEADLINE].warning, "");
    trial.chip = "bc7591";
    bc759x_expect_words(bc759x_try(trial)->results[BC759X_RULE_DEADLINE].warning, "count on 19 ms");
}

static void flip_dat_as_clk_rises(Sample *sample) {
    sample->pins.level ^= sample->pins.level & BC7591_CLK ? BC7591_DAT : 0;
}

static void no_hold_time_for_the_chain_passes_with_a_warning(void **state) {
    (void)state;
    Bc759xTrial trial = {.chip = "bc7591", .scenario = "send 00 3F\nwait 50ms"};
    assert_string_equal(bc759x_try(trial)->results[BC759X_RULE_PICTURE].warning, "");
    trial.spoil = flip_dat_as_clk_rises;
    bc759x_expect_words(
        bc759x_expect_pass(trial, BC759X_RULE_PICTURE)->results[BC759X_RULE_PICTURE].warning,
        "dat changes as clk rises");
}

static void the_vendors_clear_may_only_clear_blink_bits(void **state) {
    (void)state;
    Bc759xTrial trial = {.scenario = "send 00 3F 30 01 F2 01 26 FF 2F FF D0 00 D1 00\nwait 200ms"};
    assert_null(strstr(bc759x_expect_pass(trial, BC759X_RULE_PICTURE)->log, "undefined"));
    trial.as_if = "send 00 3F\nwait 220ms";
    bc759x_expect_pass(trial, BC759X_RULE_PICTURE);
    trial.as_if = "send 00 3F 30 02 F2 01\nwait 220ms";
    bc759x_expect_failure(trial, BC759X_RULE_PICTURE, "shows 3D, expected 3F");
    trial.scenario = "send 00 3F 30 01 F2 04\nwait 150ms\nsend D1 00\nwait 1.2s";
    trial.as_if = "send 00 3F 30 01 F2 04\nwait 150ms\nsend 20 01\nwait 1.3s";
    bc759x_expect_pass(trial, BC759X_RULE_PICTURE);
    trial.as_if = "send 00 3F 30 01 F2 04\nwait 150ms\nsend F2 32\nwait 1.3s";
    bc759x_expect_failure(trial, BC759X_RULE_BLINK_RATE, "for S = 4");
}

static Time blink_step;

static void blink_live(Sample *sample) {
    if (sample->time / blink_step % 2) {
        bc759x_force(sample, pins_high(sample->pins) & SEGMENT_A, '0');
    }
}

static void a_blink_may_change_in_mid_slot(void **state) {
    (void)state;
    // From 1.5% fast to 0.5% slow, and in step with the model's frames.
    static const Time steps[] = {10002000, 10051000, 10101000, 10140000, 10156250, 10203000};
    static const char *const scenarios[][2] = {
        {"send F1 03 30 01 31 01 32 01 33 01 34 01 35 01 F2 01\nwait 1s", "send F1 03\nwait 1.1s"},
        {"send F1 01 30 01 31 01 32 01 33 01 34 01 35 01 F2 01\nwait 1s", "send F1 01\nwait 1.1s"}};
    Bc759xTrial trial = {.spoil = blink_live, .tick = 20 * MICROSECOND};
    for (size_t i = 0; i < 2 * COUNT_OF(steps); i++) {
        blink_step = steps[i / 2];
        trial.scenario = scenarios[i % 2][0];
        trial.as_if = scenarios[i % 2][1];
        bc759x_expect_pass(trial, BC759X_RULE_BLINK_RATE);
    }
    blink_step = 20 * MILLISECOND;
    bc759x_expect_failure(trial, BC759X_RULE_BLINK_RATE, "for S = 1");
}

static void glow(Sample *sample) {
    if (sample->time % (200 * MICROSECOND) < 20 * MICROSECOND &&
        !(pins_high(sample->pins) & SEGMENT_A)) {
        bc759x_force(sample, pins_high(sample->pins) & SEGMENT_A << 1 ? SEGMENT_A : 0, '1');
    }
}

static void a_blinking_led_must_go_dark(void **state) {
    (void)state;
    bc759x_expect_failure((Bc759xTrial){.scenario = "send 00 03 30 01 F2 05\nwait 400ms",
                                        .spoil = glow,
                                        .tick = 10 * MICROSECOND},
                          BC759X_RULE_GHOST_LIGHT, "bit 0 of register 00 is dark but gets");
}

static void only_a_lower_speed_may_wait_for_a_wrap(void **state) {
    (void)state;
    Bc759xTrial trial = {.scenario = "send 00 03 30 01 F2 33\nwait 1.2s",
                         .as_if = "send 00 03\nwait 3s"};
    bc759x_expect_failure(trial, BC759X_RULE_BLINK_RATE, "stays lit");
    trial.scenario = "send 00 03 30 01 F2 01\nwait 2.73s";
    bc759x_expect_skip(trial, BC759X_RULE_BLINK_RATE, "no LED blinked");
    trial.scenario = "send 00 03 30 01 F2 01\nwait 2.8s";
    bc759x_expect_failure(trial, BC759X_RULE_BLINK_RATE, "stays lit");
}

static void a_period_that_is_too_long_fails_before_it_ends(void **state) {
    (void)state;
    Bc759xTrial trial = {.scenario = "send 00 03 30 01 F2 80\nwait 4s"};
    bc759x_expect_pass(trial, BC759X_RULE_PICTURE);
    trial.as_if = "send 00 03 30 01 F2 00\nwait 4.1s";
    bc759x_expect_pass(trial, BC759X_RULE_PICTURE);
    trial.scenario = "send 00 03 30 01 F2 80\nwait 4.3s";
    trial.as_if = "send 00 03 30 01 F2 00\nwait 4.4s";
    bc759x_expect_failure(trial, BC759X_RULE_BLINK_RATE, "changes only once in");
}

static void only_queued_bytes_extend_the_key_response(void **state) {
    (void)state;
    // The model takes 6 to 12 ms, so key 47 comes 104 to 110 ms after it is pressed.
    Bc759xTrial trial = {.scenario = "press 0..11 47\nwait 130ms",
                         .as_if = "press 0..11\nwait 98ms\npress 47\nwait 40ms"};
    bc759x_expect_pass(trial, BC759X_RULE_KEY_RESPONSE);
    trial.scenario = "press 0 6 12 18 24 30 36 42 47\nwait 130ms";
    trial.as_if =
        "press 0\nwait 10ms\npress 6\nwait 10ms\npress 12\nwait 10ms\npress 18\nwait 10ms\npress "
        "24\nwait 10ms\n"
        "press 30\nwait 10ms\npress 36\nwait 10ms\npress 42\nwait 28ms\npress 47\nwait 40ms";
    bc759x_expect_failure(trial, BC759X_RULE_KEY_RESPONSE, "key 47, pressed");
}

static void a_reset_with_events_queued_hides_nothing(void **state) {
    (void)state;
    Bc759xTrial trial = {.scenario = "press 0..47\nwait 15ms\nRESET\nwait 500ms"};
    bc759x_expect_pass(trial, BC759X_RULE_RESET_COMMAND);
    trial.as_if = "press 0..47\nwait 15ms\nRESET\nrelease 47\nwait 500ms";
    bc759x_expect_failure(trial, BC759X_RULE_RESET_COMMAND, "key 47, held through the RESET");
    trial.scenario = "press 0..47\nwait 15ms\nrelease 0..47\nRESET\nwait 500ms";
    trial.as_if = "press 0..47\nwait 15ms\nrelease 0..46\nRESET\nwait 500ms";
    bc759x_expect_failure(trial, BC759X_RULE_KEY_VALUE, "reports key 47 pressed, but it was not");
}

static void the_hosts_mistakes_are_named(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {"wait 1ms\nsend E0 00", "power-up delay: `E0 00` came in the power-up delay, and is "
                                 "ignored\nundefined command: `E0 00`"},
        {"wait 300ms\nsend 00 01", "power-up delay: `00 01` came before 330 ms"},
        {"wait 330ms\nRESET\nsend 00 01", "reset delay: `00 01`"},
        {"wait 330ms\nsend 80\nwait 30ms", "half a command: byte 80"},
        {"wait 330ms\nsend 80\nwait 9ms\nsend 01", "late second byte: the bytes of `80 01`"},
        {"wait 330ms\nSEG_ON 30", "data out of range: `C1 30`"},
        {"wait 330ms\nBLINK_SPEED 00", "blink speed 0: `F2 00`"},
        {"wait 330ms\nbroken 55", "frame error: byte 55"},
        {"wait 330ms\ngap 1ms\nbaud 9150\nsend 81 82", "spike\nbaud: byte 82"},
        {"wait 330ms\nbaud 115200\nsend FF\nwait 1ms", "short start bit: "},
        {"pin rx 0\nwait 30ms", "break: rx stays low"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        bc759x_expect_words(
            bc759x_try((Bc759xTrial){.scenario = mistakes[i][0], .from_power_on = true})->log,
            mistakes[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wrong_register_is_filed_under_the_rule_that_fits),
        cmocka_unit_test(ff_ff_must_be_answered_far_off_the_baud_rate),
        cmocka_unit_test(other_bytes_far_off_the_baud_rate_are_open),
        cmocka_unit_test(a_short_deadline_passes_with_a_warning),
        cmocka_unit_test(no_hold_time_for_the_chain_passes_with_a_warning),
        cmocka_unit_test(the_vendors_clear_may_only_clear_blink_bits),
        cmocka_unit_test(a_blink_may_change_in_mid_slot),
        cmocka_unit_test(a_blinking_led_must_go_dark),
        cmocka_unit_test(only_a_lower_speed_may_wait_for_a_wrap),
        cmocka_unit_test(a_period_that_is_too_long_fails_before_it_ends),
        cmocka_unit_test(only_queued_bytes_extend_the_key_response),
        cmocka_unit_test(a_reset_with_events_queued_hides_nothing),
        cmocka_unit_test(the_hosts_mistakes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
