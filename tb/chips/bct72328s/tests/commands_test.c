// The rules for what commands do. A fault is a change to the model's registers behind the host's
// back, which leaves them as a wrong chip would have them.
#include "chips/bct72328s/tests/rig.h"

static BctRig rig;
static bct72328s_registers_t *const registers = &rig.chip.registers;

static void keep_lit(void) {
    registers->display_on = true;
}

static void blank(void) {
    registers->display_on = false;
}

static void lose_gr2(void) {
    registers->ram[2] = 0;
}

static void keep_gr2(void) {
    registers->ram[2] = 0x86;
}

static void spill_into_gr3(void) {
    registers->ram[4] = 0xFF;
}

// Sends the transfers, of which the last ends after `last_bits`, to a chip that shows a picture.
static void run(const char *first, const char *second, unsigned last_bits, void (*spoil)(void)) {
    bct_start_lit(&rig);
    bct_frames(&rig, 4);
    rig.line = 12;
    bct_send(&rig, first);
    bct_abort(&rig, second, last_bits);
    bct_wait(&rig, 10 * MICROSECOND);
    if (spoil) {
        spoil();
    }
    bct_frames(&rig, 4.2);
}

static void each_command_rule_passes_and_fails(void **state) {
    (void)state;
    const struct {
        BctRule rule;
        unsigned last_bits;
        const char *first;
        const char *second;
        void (*spoil)(void);
        const char *words;
    } cases[] = {
        {BCT_PICTURE, 8, "60", "C2 6F", lose_gr2,
         "GR2 shows 200, expected 26F after `C2 6F` on line 12"},
        {BCT_ADDRESS_INCREMENT, 8, "60", "C1 00 6F", keep_gr2, "after `C1 00 6F`"},
        {BCT_PICTURE, 8, "60", "C1 00 6F", lose_gr2, "after `C1 00 6F`"},
        {BCT_ADDRESS_FIXED, 8, "64", "C2 00 6F", lose_gr2, "after `C2 00 6F`"},
        {BCT_ADDRESS_LIMIT, 8, "60", "CE FF", spill_into_gr3,
         "GR3 shows 3FF, expected 35B after `CE FF`"},
        {BCT_ABORTED_BYTE, 7, "60", "C3 01 FF", spill_into_gr3,
         "after `C3 01` and a byte cut off at bit 7"},
        {BCT_ABORTED_BYTE, 3, "60", "80", blank, "after a byte cut off at bit 3 on line 12"},
        {BCT_DISPLAY_OFF, 8, "60", "87", keep_lit, "expected every grid high after `87`"},
        {BCT_NEW_MODE, 8, "60", "01", keep_lit, "expected every grid high after `01`"},
        {BCT_SAME_MODE, 8, "60", "3E", blank, "expected one a frame after `3E`"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run(cases[i].first, cases[i].second, cases[i].last_bits, NULL);
        bct_expect_pass(&rig, BCT_RULE_BIT(cases[i].rule), 0);
        run(cases[i].first, cases[i].second, cases[i].last_bits, cases[i].spoil);
        bct_expect_failure(&rig, cases[i].rule, cases[i].words);
    }
}

static void a_write_that_never_shows_exercises_nothing(void **state) {
    (void)state;
    bct_start_lit(&rig);
    bct_send(&rig, "64");
    bct_send(&rig, "C2 00 6F");
    bct_send(&rig, "C2 11");
    bct_frames(&rig, 5);
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_PICTURE), BCT_RULE_BIT(BCT_ADDRESS_FIXED));
}

static void a_change_has_two_frames_to_show(void **state) {
    (void)state;
    for (unsigned late = 0; late < 2; late++) {
        run("60", "80", 8, NULL);
        bct_send(&rig, "8F");
        bct_frames(&rig, 3);
        bct_send(&rig, "80");
        bct_wait(&rig, 10 * MICROSECOND);
        keep_lit();
        bct_frames(&rig, late ? 2.3 : 1.8);
        blank();
        bct_frames(&rig, 2);
        if (late) {
            bct_expect_failure(&rig, BCT_DISPLAY_OFF, "after `80`");
        } else {
            bct_expect_pass(&rig, BCT_RULE_BIT(BCT_DISPLAY_OFF), 0);
        }
    }
}

static void wrong_defaults_fail(void **state) {
    (void)state;
    for (unsigned fault = 0; fault <= 5; fault++) {
        bct_prepare(&rig);
        bct_start(&rig);
        registers->display_on = fault == 1;
        registers->common_cathode = fault == 2;
        registers->fixed_address = fault == 3;
        registers->mode = fault == 4 ? BCT72328S_8X7 : fault == 5 ? BCT72328S_10X7 : BCT72328S_9X7;
        bct_send(&rig, "C0 3F 01 86 02 5B 03 CF 04 66 05 ED 06 7D 07");
        bct_send(&rig, "8F");
        bct_frames(&rig, 4);
        if (fault) {
            bct_expect_failure(&rig, BCT_DEFAULTS, "expected");
        } else {
            bct_expect_pass(&rig, BCT_RULE_BIT(BCT_DEFAULTS), 0);
        }
    }
}

static void the_limits_of_the_ac_table_must_work(void **state) {
    (void)state;
    for (unsigned fault = 0; fault < 2; fault++) {
        bct_start_lit(&rig);
        rig.host = bct_host_at_limits;
        bct_send(&rig, "C2 6F");
        bct_wait(&rig, 10 * MICROSECOND);
        registers->ram[2] ^= fault;
        bct_frames(&rig, 4);
        if (fault) {
            bct_expect_failure(&rig, BCT_SERIAL_TIMING, "GR2 shows 26E, expected 26F");
        } else {
            bct_expect_pass(&rig, BCT_RULE_BIT(BCT_SERIAL_TIMING), 0);
        }
    }
}

static void what_is_open_is_unknown_until_it_is_set_again(void **state) {
    (void)state;
    const char *const cases[][3] = {
        {"60", "68", "test mode"},
        {"60", "61", "reserved"},
        {"60", "02 FF", "data after a mode or control command"},
        {"60", "8F FF", "data after a mode or control command"},
        {"60", "60 FF", "no address command"},
        {"62", "C0 FF", "data after a read"},
        {"60", "42", "may or may not change the panel"},
        {"60", "CD 00 00", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const bool may_be_wild = i < 5;
        run(cases[i][0], cases[i][1], 8, may_be_wild ? blank : NULL);
        registers->ram[0] = i == 6 ? 0x3D : 0;
        bct_frames(&rig, 2);
        bct_expect_words(rig.log, cases[i][2]);
        assert_int_equal(rig.checker->results[BCT_PICTURE].failures, 0);
        assert_int_equal(rig.checker->results[BCT_DISPLAY_ON].failures, 0);
        bct_send(&rig, "60");
        bct_light_up(&rig);
        lose_gr2();
        bct_frames(&rig, 4);
        bct_expect_failure(&rig, BCT_PICTURE, "GR2 shows 200, expected 286");
    }
}

static void zeros_past_the_end_leave_a_cleared_ram_known(void **state) {
    (void)state;
    run("60", "C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00", 8, spill_into_gr3);
    bct_expect_failure(&rig, BCT_PICTURE, "GR3 shows 0FF, expected 000");
}

static void always_cathode(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    registers->common_cathode = true;
}

static void a_chip_may_transpose_as_it_writes(void **state) {
    (void)state;
    bct_start_lit(&rig);
    rig.fault = always_cathode;
    bct_send(&rig, "40");
    bct_frames(&rig, 5);
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_PICTURE), BCT_RULE_BIT(BCT_TRANSPOSITION));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_command_rule_passes_and_fails),
        cmocka_unit_test(a_write_that_never_shows_exercises_nothing),
        cmocka_unit_test(a_change_has_two_frames_to_show),
        cmocka_unit_test(wrong_defaults_fail),
        cmocka_unit_test(the_limits_of_the_ac_table_must_work),
        cmocka_unit_test(what_is_open_is_unknown_until_it_is_set_again),
        cmocka_unit_test(zeros_past_the_end_leave_a_cleared_ram_known),
        cmocka_unit_test(a_chip_may_transpose_as_it_writes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
