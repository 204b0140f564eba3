// Streams that tell less than the bench's, and hosts that do anything at any moment.
#include "chips/bct72328s/tests/rig.h"

static BctRig rig;

// As a logic analyser would record it, from `start` on.
static void capture(uint32_t pins, Time resolution, Time start) {
    bct_prepare(&rig);
    rig.setup.stream = (StreamInfo){.present = pins, .resolution = resolution};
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
        cmocka_unit_test(the_model_passes_whatever_the_host_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
