// Streams that begin in mid-run, with no por_n.
#include "chips/bc759x/tests/rig.h"

#define SEGMENT_G (1u << (BC7595_SEG_SHIFT + 6))
#define DIGIT_2 (1u << (BC759X_DIG_SHIFT + 2))
#define DIGITS "send 80 08 81 02 82 03 83 04 84 05 85 06\n"

static Bc759xTrial captured(const char *scenario) {
    return (Bc759xTrial){.scenario = scenario, .start = 310 * MILLISECOND, .sample_period = 250};
}

static void kill_segment(Sample *sample) {
    bc759x_force(sample, pins_high(sample->pins) & SEGMENT_G, '0');
}

static void kill_digit(Sample *sample) {
    bc759x_force(sample, DIGIT_2, 'z');
}

static void decoded_digits_are_judged_bit_by_bit(void **state) {
    (void)state;
    Bc759xTrial trial = captured(DIGITS "wait 100ms");
    bc759x_expect_pass(trial, BC759X_RULE_PICTURE);
    trial.as_if = DIGITS "SEG_ON 0F\nwait 100ms";
    bc759x_expect_pass(trial, BC759X_RULE_PICTURE);
    trial.as_if = DIGITS "SEG_ON 0A\nwait 100ms";
    bc759x_expect_failure(trial, BC759X_RULE_PICTURE, "register 01 shows 5F, expected 5B");
}

static void an_led_dark_for_longer_than_any_blink_is_dead(void **state) {
    (void)state;
    Bc759xTrial trial = captured(DIGITS "wait 3s");
    trial.spoil = kill_segment;
    bc759x_expect_failure(trial, BC759X_RULE_PICTURE, "bit 6 of register 0");
    trial.spoil = kill_digit;
    bc759x_expect_failure(trial, BC759X_RULE_PICTURE, "of register 02 stays dark");
    trial.scenario = DIGITS "wait 1s";
    const Bc759xOutcome *outcome =
        bc759x_expect_skip(trial, BC759X_RULE_PICTURE, "it is dead, or blinks");
    bc759x_expect_words(outcome->results[BC759X_RULE_PICTURE].warning,
                        "not judged: 5 that should be lit");
}

static void the_slowest_blink_and_a_display_that_is_off_are_not_dead(void **state) {
    (void)state;
    Bc759xTrial trial = captured("send 30 FF F2 FF\nwait 50ms\n" DIGITS "wait 5.5s");
    trial.start = 350 * MILLISECOND;
    bc759x_expect_pass(trial, BC759X_RULE_PICTURE);
    trial.scenario = "send F0 02\nwait 400ms\n" DIGITS "wait 3.2s";
    bc759x_expect_skip(trial, BC759X_RULE_PICTURE, "the display may be off");
}

static void kill_all_segments(Sample *sample) {
    bc759x_force(sample, pins_high(sample->pins) & BC7595_SEG, '0');
}

static void blank_digits_earn_no_pass_on_a_dark_display(void **state) {
    (void)state;
    Bc759xTrial trial = captured("send 00 00 01 3F\nwait 100ms");
    trial.spoil = kill_all_segments;
    bc759x_expect_skip(trial, BC759X_RULE_PICTURE, "no LED lit");
}

static void a_capture_may_begin_anywhere_in_a_burst(void **state) {
    (void)state;
    Bc759xTrial trial = captured("gap 1.2ms\nsend 00 01 01 02 02 03 03 04 04 05\nwait 70ms");
    for (trial.start = 329 * MILLISECOND; trial.start < 343 * MILLISECOND;
         trial.start += 310 * MICROSECOND) {
        const Bc759xOutcome *outcome = bc759x_expect_pass(trial, BC759X_RULE_PICTURE);
        bc759x_expect_words(outcome->log, "04 05: DIRECT_WT");
        assert_null(strstr(outcome->log, "half a command"));
    }
    trial.start = 331200 * MICROSECOND;
    trial.as_if = "send 00 01 01 02 02 03 03 04 04 07\nwait 90ms";
    bc759x_expect_failure(trial, BC759X_RULE_PICTURE, "register 04 shows 07, expected 05");
}

static void a_held_key_is_no_fault_however_released_lines_read(void **state) {
    (void)state;
    static const char *const pictures[] = {"F1 3F", "F1 00", "F1 7F", "F1 5B F3 0F", "F1 5B F0 02"};
    for (unsigned i = 0; i < 6 * COUNT_OF(pictures); i++) {
        const Label scenario =
            format_label("send %s\npress %u\nwait 500ms", pictures[i / 6], 7 * (i % 6) + 6);
        Bc759xTrial trial = captured(scenario.text);
        trial.released_low = true;
        bc759x_expect_skip(trial, BC759X_RULE_KEY_RESPONSE, "released lines read low");
        trial.start = 400 * MILLISECOND;
        bc759x_expect_skip(trial, BC759X_RULE_PICTURE, "");
        trial.released_low = false;
        bc759x_expect_skip(trial, BC759X_RULE_PICTURE, "a closed key may pull dig low");
    }
}

static void hold_digit(Sample *sample) {
    bc759x_force(sample, pins_low(sample->pins) & DIGIT_2 << 1 ? DIGIT_2 : 0, '0');
}

static void an_overlap_that_no_key_explains_fails(void **state) {
    (void)state;
    Bc759xTrial trial = captured("send F1 FE\nwait 400ms");
    trial.start = 360 * MILLISECOND;
    trial.spoil = hold_digit;
    trial.released_low = true;
    bc759x_expect_words(bc759x_try(trial)->results[BC759X_RULE_ONE_DIGIT].failure,
                        "dig[2] and dig[3]");
}

static void keys_are_judged_soon_after_the_start(void **state) {
    (void)state;
    static const char *const chips[] = {"bc7591", "bc7595"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        Bc759xTrial trial = captured("wait 200ms\npress 9\nwait 200ms");
        trial.chip = chips[i];
        bc759x_expect_pass(trial, BC759X_RULE_KEY_RESPONSE);
        trial.as_if = "wait 400ms";
        bc759x_expect_failure(trial, BC759X_RULE_KEY_RESPONSE, "key 9, pressed");
    }
}

static void a_slowly_sampled_clock_stops_the_light_and_the_keys(void **state) {
    (void)state;
    Bc759xTrial trial = captured(DIGITS "wait 200ms\npress 9\nwait 200ms");
    trial.chip = "bc7591";
    trial.sample_period = MICROSECOND;
    bc759x_expect_skip(trial, BC759X_RULE_PICTURE, "clk is sampled too slowly");
    const Bc759xOutcome *outcome =
        bc759x_expect_skip(trial, BC759X_RULE_KEY_VALUE, "clk is sampled too slowly");
    assert_true(outcome->results[BC759X_RULE_SCAN_RATE].checks);
}

static void invert_dat(Sample *sample) {
    sample->pins.level ^= BC7591_DAT;
}

// The registers took more clocks than the capture shows.
static void hide_a_clock(Sample *sample) {
    const bool is_in_slot = sample->time > 401 * MILLISECOND && sample->time < 402 * MILLISECOND;
    if (is_in_slot && pins_high(sample->pins) & BC7591_CLK && sample->time / 1085 % 32 < 2) {
        bc759x_force(sample, BC7591_CLK, '0');
        sample->spikes = BC7591_CLK;
    }
}

static void a_spike_on_clk_costs_only_its_slot(void **state) {
    (void)state;
    Bc759xTrial trial = captured("send F1 5A\nwait 100ms");
    trial.chip = "bc7591";
    const uint64_t checks =
        bc759x_expect_pass(trial, BC759X_RULE_PICTURE)->results[BC759X_RULE_PICTURE].checks;
    trial.spoil = hide_a_clock;
    assert_in_range(
        bc759x_expect_pass(trial, BC759X_RULE_PICTURE)->results[BC759X_RULE_PICTURE].checks,
        checks - 8, checks - 1);
    trial.spoil = invert_dat;
    bc759x_expect_words(bc759x_try(trial)->results[BC759X_RULE_PICTURE].failure, "shows A5");
}

static struct {
    uint32_t pins;
    Time from;
    Time until;
} unknown;

static void make_unknown(Sample *sample) {
    if (sample->time >= unknown.from && sample->time < unknown.until) {
        bc759x_force(sample, unknown.pins, 'x');
    }
}

static Bc759xTrial with_x(uint32_t pins, Time from, Time until) {
    unknown.pins = pins;
    unknown.from = from;
    unknown.until = until;
    return (Bc759xTrial){.scenario = DIGITS "wait 50ms",
                         .start = 1,
                         .spoil = make_unknown,
                         .tick = 100 * MICROSECOND};
}

static void x_is_allowed_only_until_the_reset(void **state) {
    (void)state;
    const uint32_t all = BC7595_TX | BC7595_DIG | BC7595_SEG;
    bc759x_expect_pass(with_x(all, 0, 20 * MICROSECOND), BC759X_RULE_KNOWN_OUTPUTS);
    bc759x_expect_failure(with_x(all, 0, TIME_NEVER), BC759X_RULE_KNOWN_OUTPUTS,
                          "still X at the end");
    bc759x_expect_failure(with_x(BC7595_TX, 0, 350 * MILLISECOND), BC759X_RULE_KNOWN_OUTPUTS,
                          "tx is X after reset");
    bc759x_expect_failure(with_x(BC7595_TX, 5 * MILLISECOND, 6 * MILLISECOND),
                          BC759X_RULE_KNOWN_OUTPUTS, "tx is X after reset");
}

static void a_late_reset_puts_off_the_delay(void **state) {
    (void)state;
    Bc759xTrial trial = with_x(BC7595_TX | BC7595_DIG | BC7595_SEG, 0, 100 * MILLISECOND);
    trial.from_power_on = true;
    trial.scenario =
        "power off\nwait 100ms\npower on\nwait 250ms\nsend F0 00 30 00 20 FF 00 FF\nwait 200ms";
    bc759x_expect_pass(trial, BC759X_RULE_KNOWN_OUTPUTS);
}

// Frame by frame, this would take hours.
static void years_of_silence_are_judged_at_once(void **state) {
    (void)state;
    Bc759xTrial trial = captured(DIGITS "wait 100ms");
    trial.silence = 600000000 * SECOND;
    for (unsigned i = 0; i < 2; i++) {
        trial.scenario = i ? DIGITS "send F3 0F\nwait 100ms" : trial.scenario;
        const RuleResult *results = bc759x_try(trial)->results;
        assert_true(results[BC759X_RULE_SCAN_RATE].failures ||
                    results[BC759X_RULE_PICTURE].failures);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decoded_digits_are_judged_bit_by_bit),
        cmocka_unit_test(an_led_dark_for_longer_than_any_blink_is_dead),
        cmocka_unit_test(the_slowest_blink_and_a_display_that_is_off_are_not_dead),
        cmocka_unit_test(blank_digits_earn_no_pass_on_a_dark_display),
        cmocka_unit_test(a_capture_may_begin_anywhere_in_a_burst),
        cmocka_unit_test(a_held_key_is_no_fault_however_released_lines_read),
        cmocka_unit_test(an_overlap_that_no_key_explains_fails),
        cmocka_unit_test(keys_are_judged_soon_after_the_start),
        cmocka_unit_test(a_slowly_sampled_clock_stops_the_light_and_the_keys),
        cmocka_unit_test(a_spike_on_clk_costs_only_its_slot),
        cmocka_unit_test(x_is_allowed_only_until_the_reset),
        cmocka_unit_test(a_late_reset_puts_off_the_delay),
        cmocka_unit_test(years_of_silence_are_judged_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
