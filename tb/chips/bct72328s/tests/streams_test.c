// Streams that tell less than the bench's, and hosts that do anything at any moment.
#include "chips/bct72328s/tests/rig.h"

#include <string.h>

static BctRig rig;

// As a logic analyser would record it, from `start` on.
static void capture(uint32_t pins, Time resolution, Time start) {
    bct_prepare(&rig);
    rig.setup.stream =
        (StreamInfo){.present = pins, .resolution = resolution, .sample_period = resolution};
    rig.setup.frame = 0;
    rig.recording_starts = start;
    bct_start(&rig);
}

static void refresh_twice(void) {
    for (unsigned round = 0; round < 2; round++) {
        bct_light_up(&rig);
        bct_frames(&rig, 7);
        bct_send(&rig, "62 FF FF FF");
    }
}

static void a_capture_from_inside_a_transfer_is_judged(void **state) {
    (void)state;
    const uint32_t pins = BCT_HOST_PINS | BCT_SCAN_PINS | BCT72328S_DOUT | BCT72328S_K;
    capture(pins, 500, 400 * MICROSECOND);
    rig.keys = 0x40010;
    refresh_twice();
    bct_expect_pass(
        &rig,
        BCT_RULE_BIT(BCT_FRAME) | BCT_RULE_BIT(BCT_PULSE_WIDTH) | BCT_RULE_BIT(BCT_PICTURE) |
            BCT_RULE_BIT(BCT_KEY_DATA) | BCT_RULE_BIT(BCT_DOUT_EDGE),
        BCT_RULE_BIT(BCT_DEFAULTS) | BCT_RULE_BIT(BCT_DOUT_OPEN_DRAIN) | BCT_RULE_BIT(BCT_NO_X));
    capture(pins, 500, 400 * MICROSECOND);
    refresh_twice();
    rig.chip.registers.ram[2] = 0;
    bct_frames(&rig, 2);
    bct_expect_failure(&rig, BCT_PICTURE, "GR2 shows 200, expected 286 after `C0 3F");
}

static void a_rule_that_a_capture_cannot_show_says_why(void **state) {
    (void)state;
    const uint32_t all = BCT_HOST_PINS | BCT_SCAN_PINS | BCT72328S_DOUT;
    const struct {
        uint32_t pins;
        BctRule rule;
        const char *words;
    } cases[] = {
        {BCT_HOST_PINS, BCT_FRAME, "lacks grid pins"},
        {BCT_HOST_PINS, BCT_DOUT_EDGE, "no dout"},
        {BCT_SCAN_PINS, BCT_PICTURE, "lacks stb, clk or din"},
        {all & ~BCT72328S_SG, BCT_PICTURE, "lacks sg pins"},
        {all, BCT_KEY_DATA, "lacks k or sg pins"},
        {all, BCT_DOUT_OPEN_DRAIN, "no high-Z"},
        {all, BCT_DEFAULTS, "no por_n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        capture(cases[i].pins, 100, 0);
        refresh_twice();
        bct_expect_skip_reason(&rig, cases[i].rule, cases[i].words);
    }
    capture(all, 100, 3 * MILLISECOND);
    bct_light_up(&rig);
    bct_frames(&rig, 7);
    bct_expect_skip_reason(&rig, BCT_FRAME, "the mode is unknown");
}

static void one_grid_is_enough_for_its_width(void **state) {
    (void)state;
    capture(BCT_HOST_PINS | 1u << BCT72328S_GR_SHIFT, 100, 0);
    refresh_twice();
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_PULSE_WIDTH),
                    BCT_RULE_BIT(BCT_FRAME) | BCT_RULE_BIT(BCT_ONE_GRID));
}

static void a_bit_that_the_capture_cannot_tell_is_not_guessed(void **state) {
    (void)state;
    capture(BCT_HOST_PINS | BCT_SCAN_PINS, 250, 0);
    rig.host = bct_host_at_limits;
    refresh_twice();
    bct_expect_words(rig.log, "too coarse");
    bct_expect_pass(&rig, 0, BCT_RULE_BIT(BCT_PICTURE));
}

#define ALL_PINS (BCT_HOST_PINS | BCT_SCAN_PINS | BCT72328S_DOUT | BCT72328S_K)

static void a_clock_that_is_sampled_too_slowly_stops_the_rules_that_rest_on_it(void **state) {
    (void)state;
    for (Time half_period = 500; half_period < 1000; half_period += 30) {
        capture(ALL_PINS, MICROSECOND, 0);
        rig.host =
            (BctHost){half_period, half_period, half_period, half_period, 2000, 2000, 2000, 3000};
        rig.keys = 0x40010;
        refresh_twice();
        assert_null(strstr(rig.log, "key key"));
        bct_expect_pass(&rig, 0,
                        BCT_RULE_BIT(BCT_PICTURE) | BCT_RULE_BIT(BCT_KEY_DATA) |
                            BCT_RULE_BIT(BCT_DOUT_EDGE));
    }
}

static void released_lines_read_low(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level &= ~BCT_GRID_PINS;
    pins->floating = 0;
}

static void released_segments_read_high(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level |= BCT72328S_SG;
}

static void a_line_that_never_rests_is_not_judged(void **state) {
    (void)state;
    const struct {
        BctFault *board;
        BctRule rule;
        const char *words;
    } cases[] = {{released_lines_read_low, BCT_KEY_DATA, "dout never reads high"},
                 {released_lines_read_low, BCT_ONE_GRID, "no grid ever reads high"},
                 {released_segments_read_high, BCT_PICTURE, "no sg pin ever reads low"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        capture(ALL_PINS, 250, 100 * MICROSECOND);
        rig.fault = cases[i].board;
        rig.keys = 0x40010;
        refresh_twice();
        bct_expect_skip_reason(&rig, cases[i].rule, cases[i].words);
    }
}

static void no_gr3(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level |= 4u << BCT72328S_GR_SHIFT;
}

static void lose_key_4(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    rig.chip.key_ram &= ~0x10u;
}

// The capture has missed the commands, and the host only polls.
static void poll_in_mid_run(BctFault *fault, double frames) {
    capture(ALL_PINS, 250, 5 * MILLISECOND);
    rig.fault = fault;
    rig.keys = 0x40000;
    bct_light_up(&rig);
    bct_frames(&rig, 12);
    bct_send(&rig, "62 FF FF FF");
    rig.keys |= 0x10;
    bct_frames(&rig, frames);
    bct_send(&rig, "62 FF FF FF");
}

static void pulses_show_that_the_display_and_the_key_scan_are_on(void **state) {
    (void)state;
    poll_in_mid_run(NULL, 8);
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_DISPLAY_ON) | BCT_RULE_BIT(BCT_KEY_DATA), 0);
    poll_in_mid_run(no_gr3, 8);
    bct_expect_failure(&rig, BCT_DISPLAY_ON, "GR3 has no pulse");
    poll_in_mid_run(lose_key_4, 8);
    bct_expect_failure(&rig, BCT_KEY_DATA, "key 4 (KS3, K1) reads 0");
    poll_in_mid_run(NULL, 8);
    bct_expect_skip_reason(&rig, BCT_PICTURE, "LEDs weren't judged");
}

static void with_every_grid_a_key_needs_only_its_own_strobe(void **state) {
    (void)state;
    for (unsigned is_faulty = 0; is_faulty < 2; is_faulty++) {
        capture((ALL_PINS & ~BCT72328S_SG) | 6u << BCT72328S_SG_SHIFT, 250, 0);
        rig.fault = is_faulty ? lose_key_4 : NULL;
        rig.keys = 0x4A091;
        refresh_twice();
        if (is_faulty) {
            bct_expect_failure(&rig, BCT_KEY_DATA, "key 4 (KS3, K1) reads 0");
        } else {
            bct72328s_checker.finish(rig.checker);
            bct_expect_words(rig.checker->results[BCT_KEY_DATA].skip_reason, "weren't judged");
            bct_expect_words(rig.checker->results[BCT_PICTURE].skip_reason, "weren't judged");
            bct_expect_pass(&rig, BCT_RULE_BIT(BCT_KEY_DATA), 0);
        }
    }
}

static void a_key_that_is_never_given_its_time_is_no_pass(void **state) {
    (void)state;
    poll_in_mid_run(lose_key_4, 3);
    bct_expect_skip_reason(&rig, BCT_KEY_DATA, "key 4 never reads 1");
}

static void a_picture_that_is_known_in_part_says_so(void **state) {
    (void)state;
    capture(ALL_PINS, 250, 5 * MILLISECOND);
    bct_light_up(&rig);
    bct_frames(&rig, 2);
    bct_send(&rig, "60");
    bct_send(&rig, "C2 6F");
    bct_frames(&rig, 8);
    bct72328s_checker.finish(rig.checker);
    bct_expect_words(rig.checker->results[BCT_PICTURE].skip_reason, "52 of 60 LEDs weren't judged");
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_PICTURE), 0);
}

static Time x_from;
static Time x_until;

static void outputs_are_x(BctRig *unused, Pins *pins) {
    (void)unused;
    if (rig.now >= x_from && rig.now < x_until) {
        pins->level |= BCT_SCAN_PINS | BCT72328S_DOUT;
        pins->floating |= BCT_SCAN_PINS | BCT72328S_DOUT;
    }
}

static void with_no_por_n_outputs_may_be_x_until_the_design_wakes(void **state) {
    (void)state;
    const struct {
        Time from;
        Time until;
        bool has_host;
        bool fails;
    } cases[] = {{0, 30 * MICROSECOND, true, false},
                 {4 * MICROSECOND, 30 * MICROSECOND, true, false},
                 {0, TIME_NEVER, true, true},
                 {0, TIME_NEVER, false, true},
                 {9 * MILLISECOND, 10 * MILLISECOND, true, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        x_from = cases[i].from;
        x_until = cases[i].until;
        bct_prepare(&rig);
        rig.setup.stream.present &= ~BCT72328S_POR_N;
        rig.fault = outputs_are_x;
        bct_start(&rig);
        if (cases[i].has_host) {
            refresh_twice();
        }
        if (cases[i].fails) {
            bct_expect_failure(&rig, BCT_NO_X, "is X");
        } else {
            bct_expect_pass(&rig, BCT_RULE_BIT(BCT_NO_X) | BCT_RULE_BIT(BCT_PICTURE), 0);
        }
    }
}

static uint64_t seed;

static unsigned pick(unsigned below) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (unsigned)(seed >> 33) % below;
}

static void send_anything(void) {
    static const unsigned likely[] = {0x40, 0x60, 0x44, 0x64, 0x42, 0x62, 0x8F, 0x88, 0xC0, 0xC0};
    const unsigned command = pick(2) ? likely[pick(COUNT_OF(likely))] : pick(256);
    const bool has_data = command >= 0xC0 || (command & 0xC3) == 0x42 || !pick(20);
    Buffer bytes = {0};
    buffer_add(&bytes, "%02X", command);
    for (unsigned left = has_data ? pick(17) : 0; left; left--) {
        buffer_add(&bytes, " %02X", pick(2) ? pick(256) : 0);
    }
    bct_abort(&rig, bytes.text, pick(8) ? 8 : pick(8));
    buffer_free(&bytes);
}

static void do_anything(void) {
    const BctHost slow = {30000, 20000, 100, 100, 900000, 3000000, 5000, 2000};
    const BctHost too_fast = {90, 90, 5, 5, 5, 5, 90, 90};
    const unsigned choice = pick(100);
    if (choice < 45) {
        rig.host = !pick(50) ? too_fast : pick(8) ? bct_host_at_limits : slow;
        send_anything();
    } else if (choice < 65) {
        bct_wait(&rig, pick(pick(3) ? 2000000 : 30000000));
    } else if (choice < 85) {
        rig.keys ^= 1u << pick(20);
        bct_wait(&rig, pick(100000));
    } else if (choice < 95) {
        bct_light_up(&rig);
    } else if (choice < 98 || !(rig.setup.stream.present & BCT72328S_POR_N)) {
        bct_pin(&rig, BCT72328S_STB << pick(3), pick(2));
        bct_wait(&rig, pick(3000));
    } else {
        bct_pin(&rig, BCT72328S_POR_N, false);
        bct_wait(&rig, 20 * MICROSECOND);
        bct_pin(&rig, BCT72328S_POR_N, true);
        bct_wait(&rig, pick(40000));
    }
}

static void the_model_passes_whatever_the_host_does(void **state) {
    (void)state;
    for (unsigned run = 0; run < 12; run++) {
        seed = run;
        bct_prepare(&rig);
        rig.setup.frame = run % 2 ? 0 : BCT_FRAME_TIME;
        rig.setup.stream.has_keys = run % 3;
        rig.setup.stream.present &= run % 5 ? ~0u : ~BCT72328S_POR_N;
        bct_start(&rig);
        for (unsigned step = 0; step < 400; step++) {
            do_anything();
        }
        bct_expect_pass(&rig, BCT_RULE_BIT(BCT_ONE_GRID), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_capture_from_inside_a_transfer_is_judged),
        cmocka_unit_test(a_rule_that_a_capture_cannot_show_says_why),
        cmocka_unit_test(one_grid_is_enough_for_its_width),
        cmocka_unit_test(a_bit_that_the_capture_cannot_tell_is_not_guessed),
        cmocka_unit_test(a_clock_that_is_sampled_too_slowly_stops_the_rules_that_rest_on_it),
        cmocka_unit_test(a_line_that_never_rests_is_not_judged),
        cmocka_unit_test(pulses_show_that_the_display_and_the_key_scan_are_on),
        cmocka_unit_test(with_every_grid_a_key_needs_only_its_own_strobe),
        cmocka_unit_test(a_key_that_is_never_given_its_time_is_no_pass),
        cmocka_unit_test(a_picture_that_is_known_in_part_says_so),
        cmocka_unit_test(with_no_por_n_outputs_may_be_x_until_the_design_wakes),
        cmocka_unit_test(the_model_passes_whatever_the_host_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
