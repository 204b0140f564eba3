// The rules for the grids and segments, each on the model as it is and with one fault.
#include "chips/bct72328s/tests/rig.h"

#define GR(n) (1u << (BCT72328S_GR_SHIFT + (n)-1))
#define SG(n) (1u << (BCT72328S_SG_SHIFT + (n)-1))
#define SCAN_RULES                                                                                 \
    (BCT_RULE_BIT(BCT_DISPLAY_ON) | BCT_RULE_BIT(BCT_ONE_GRID) | BCT_RULE_BIT(BCT_FRAME) |         \
     BCT_RULE_BIT(BCT_PULSE_WIDTH) | BCT_RULE_BIT(BCT_PICTURE) | BCT_RULE_BIT(BCT_TRANSPOSITION) | \
     BCT_RULE_BIT(BCT_ADDRESS_INCREMENT) | BCT_RULE_BIT(BCT_NO_X))

static BctRig rig;

static void run_lit(BctFault *fault) {
    bct_start_lit(&rig);
    rig.fault = fault;
    bct_frames(&rig, 5);
}

static void an_idle_run_exercises_nothing(void **state) {
    (void)state;
    bct_prepare(&rig);
    bct_start(&rig);
    bct_frames(&rig, 0.5);
    bct_expect_pass(&rig, 0, UINT32_MAX);
}

static void a_lit_run_exercises_the_scan_and_no_more(void **state) {
    (void)state;
    run_lit(NULL);
    assert_int_equal(rig.checker->frame, BCT_FRAME_TIME);
    bct_expect_pass(&rig, SCAN_RULES, ~SCAN_RULES);
}

// Grids in another order, and high-Z for the levels that the pads only pull to.
static void another_style(BctRig *unused, Pins *pins) {
    (void)unused;
    const unsigned order[] = {3, 0, 6, 1, 5, 2, 4, BCT72328S_KEY_SLOT};
    const unsigned position = bct_position(&rig);
    const unsigned grid = order[rig.chip.scan.slot];
    const bct72328s_registers_t *registers = &rig.chip.scan.latched;
    if (grid == BCT72328S_KEY_SLOT || !registers->display_on) {
        return;
    }
    const uint32_t low = position >= 256u - 16 * registers->sixteenths ? GR(grid + 1) : 0;
    const uint32_t high = (uint32_t)bct72328s_registers_pattern(registers, grid) * SG(1);
    pins->level = (pins->level & ~BCT_SCAN_PINS) | high;
    pins->floating |= BCT_SCAN_PINS & ~high & ~low;
}

static void another_style_passes_at_every_width(void **state) {
    (void)state;
    run_lit(another_style);
    for (unsigned width = 0; width < 8; width++) {
        bct_send(&rig, format_label("%X", 0x88 + width).text);
        bct_frames(&rig, 4.2);
    }
    const RuleResult *widths = &rig.checker->results[BCT_PULSE_WIDTH];
    assert_float_equal(widths->least, 1, 0.001);
    assert_float_equal(widths->most, 14, 0.001);
    bct_expect_pass(&rig, SCAN_RULES, 0);
}

static void any_slot_length_is_measured_and_passes(void **state) {
    (void)state;
    const Time ticks[] = {100, 1300, 20000};
    for (size_t i = 0; i < COUNT_OF(ticks); i++) {
        bct_prepare(&rig);
        rig.setup.frame = 0;
        rig.tick = ticks[i];
        rig.host.high = 10 * ticks[i] + 5000;
        bct_start(&rig);
        bct_light_up(&rig);
        bct_frames(&rig, 7);
        assert_int_equal(rig.checker->frame, 2048 * ticks[i]);
        bct_expect_pass(&rig, SCAN_RULES, 0);
    }
}

static void dead(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level &= ~BCT_SCAN_PINS;
    pins->floating |= BCT_SCAN_PINS;
}

static void a_dead_chip_fails_even_if_its_frame_is_unknown(void **state) {
    (void)state;
    bct_prepare(&rig);
    rig.setup.frame = 0;
    rig.fault = dead;
    bct_start(&rig);
    bct_light_up(&rig);
    bct_wait(&rig, 400 * MILLISECOND);
    assert_int_equal(rig.checker->frame, 0);
    bct_expect_failure(&rig, BCT_DISPLAY_ON, "GR1 has no pulse");
}

static void no_gr7(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level |= BCT72328S_GR7_SG11;
}

static void gr2_with_gr1(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level &= pins->level & GR(1) || bct_position(&rig) != 100 ? ~0u : ~GR(2);
}

static void hurry_key_slot(unsigned from) {
    while (rig.chip.scan.slot == BCT72328S_KEY_SLOT && bct_position(&rig) >= from) {
        (void)bct72328s_tick(&rig.chip, rig.inputs);
    }
}

static void no_key_slot(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    hurry_key_slot(0);
}

static void short_key_slot(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    hurry_key_slot(240);
}

static void gr4_half_a_sixteenth_short(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level |= bct_position(&rig) >= 232 ? GR(4) : 0;
}

static void sg3_late(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level &= bct_position(&rig) < 48 ? ~SG(3) : ~0u;
}

static void sg4_ghost(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level |= bct_position(&rig) < 48 ? SG(4) : 0;
}

static void always_anode(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    rig.chip.registers.common_cathode = false;
}

static void sg5_unknown(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level |= SG(5);
    pins->floating |= SG(5);
}

static void each_fault_of_the_scan_fails_its_rule(void **state) {
    (void)state;
    const struct {
        BctFault *fault;
        BctRule rule;
        const char *words;
    } cases[] = {
        {no_gr7, BCT_DISPLAY_ON, "GR7 has no pulse"},
        {no_gr7, BCT_FRAME, "GR7 is missing"},
        {gr2_with_gr1, BCT_ONE_GRID, "GR1 and GR2 are low together for 2 us"},
        {no_key_slot, BCT_FRAME, "has 0 key slots, expected 1"},
        {short_key_slot, BCT_FRAME, "GR1 starts 1.9"},
        {gr4_half_a_sixteenth_short, BCT_PULSE_WIDTH,
         "GR4 is low for 13.50 sixteenths of the slot, expected 14 after `8F` at "},
        {sg3_late, BCT_PICTURE, ", expected "},
        {sg4_ghost, BCT_PICTURE, ", expected "},
        {always_anode, BCT_TRANSPOSITION, ", expected "},
        {sg5_unknown, BCT_NO_X, "sg[5] is X"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run_lit(cases[i].fault);
        bct_expect_failure(&rig, cases[i].rule, cases[i].words);
    }
}

static void unwritten_ram_may_show_as_x(void **state) {
    (void)state;
    bct_prepare(&rig);
    rig.fault = sg5_unknown;
    bct_start(&rig);
    bct_send(&rig, "8F");
    bct_frames(&rig, 5);
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_FRAME), BCT_RULE_BIT(BCT_PICTURE));
}

static void sg9_lit(BctRig *unused, Pins *pins) {
    (void)unused;
    pins->level |= SG(9);
}

static void run_in_8x7(BctFault *fault) {
    run_lit(NULL);
    bct_send(&rig, "00");
    bct_send(&rig, "8F");
    rig.fault = fault;
    bct_frames(&rig, 4);
}

static void segments_beyond_the_mode_stay_dark(void **state) {
    (void)state;
    run_in_8x7(NULL);
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_MODE_SEGMENTS), 0);
    run_in_8x7(sg9_lit);
    bct_expect_failure(&rig, BCT_MODE_SEGMENTS, "after `00`");
}

static void short_key_slot_in_the_dark(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    hurry_key_slot(rig.chip.scan.latched.display_on ? 256 : 128);
}

static void run_blank_on_and_off(BctFault *fault) {
    bct_start_lit(&rig);
    rig.fault = fault;
    bct_send(&rig, "C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00");
    bct_frames(&rig, 7);
    bct_send(&rig, "80");
    bct_frames(&rig, 7);
}

static void the_frame_keeps_its_timing_in_the_dark(void **state) {
    (void)state;
    run_blank_on_and_off(NULL);
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_FRAME_OFF) | BCT_RULE_BIT(BCT_DISPLAY_OFF), 0);
    run_blank_on_and_off(short_key_slot_in_the_dark);
    bct_expect_failure(&rig, BCT_FRAME_OFF, "expected 8.192 ms");
}

static void light_follows_the_role_of_the_shared_pin(void **state) {
    (void)state;
    uint32_t digits[2] = {0};
    uint32_t segments[2] = {0};
    run_lit(NULL);
    for (unsigned round = 0; round < 2; round++) {
        bct_send(&rig, round ? "02" : "03");
        bct_send(&rig, "8F");
        bct_frames(&rig, 0.125);
        for (unsigned step = 0; step < 200; step++) {
            bct_frames(&rig, 0.01);
            assert_true(__builtin_popcount(rig.light.digits) <= 1);
            digits[round] |= rig.light.digits;
            segments[round] |= rig.light.digits ? rig.light.value : 0;
        }
    }
    assert_int_equal(digits[0], 0x3F);
    assert_int_equal(segments[0], 0x7FF);
    assert_int_equal(digits[1], 0x7F);
    assert_int_equal(segments[1], 0x3FF);
    bct_expect_pass(&rig, 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_idle_run_exercises_nothing),
        cmocka_unit_test(a_lit_run_exercises_the_scan_and_no_more),
        cmocka_unit_test(another_style_passes_at_every_width),
        cmocka_unit_test(any_slot_length_is_measured_and_passes),
        cmocka_unit_test(a_dead_chip_fails_even_if_its_frame_is_unknown),
        cmocka_unit_test(each_fault_of_the_scan_fails_its_rule),
        cmocka_unit_test(unwritten_ram_may_show_as_x),
        cmocka_unit_test(segments_beyond_the_mode_stay_dark),
        cmocka_unit_test(the_frame_keeps_its_timing_in_the_dark),
        cmocka_unit_test(light_follows_the_role_of_the_shared_pin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
