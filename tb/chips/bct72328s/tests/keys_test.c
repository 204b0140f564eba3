// The rules for the key data and for DOUT, each on the model as it is and with one fault.
#include "chips/bct72328s/tests/rig.h"

#define DOUT_RULES                                                                                 \
    (BCT_RULE_BIT(BCT_DOUT_EDGE) | BCT_RULE_BIT(BCT_DOUT_RELEASE) |                                \
     BCT_RULE_BIT(BCT_DOUT_OPEN_DRAIN))

static BctRig rig;

static void press_and_read(uint32_t keys, double frames) {
    rig.keys = keys;
    bct_frames(&rig, frames);
    bct_send(&rig, "62 FF FF FF");
}

static void run(BctFault *fault, const char *command, bool has_keys) {
    bct_prepare(&rig);
    rig.setup.stream.has_keys = has_keys;
    rig.fault = fault;
    bct_start(&rig);
    bct_light_up(&rig);
    bct_send(&rig, command);
    press_and_read(0x00001, 7);
    press_and_read(0x80204, 7);
}

static void set_dout(Pins *pins, bool is_low) {
    pins->level &= ~BCT72328S_DOUT;
    pins->floating = is_low ? pins->floating & ~BCT72328S_DOUT : pins->floating | BCT72328S_DOUT;
}

static void lose_key_9(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    rig.chip.key_ram &= ~(1u << 9);
}

static void set_bit_22(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    rig.chip.key_ram |= 1u << 22;
}

static void scan_only_when_lit(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    rig.chip.registers.scans_keys = rig.chip.registers.display_on;
}

static void always_scan(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    rig.chip.registers.scans_keys = true;
}

static void drive_high(BctRig *unused, Pins *pins) {
    (void)unused;
    if (rig.chip.port.reading) {
        pins->level |= pins->floating & BCT72328S_DOUT;
        pins->floating &= ~BCT72328S_DOUT;
    }
}

// The host still reads the right bits, since it takes each just before the rise.
static void move_on_rising_clk(BctRig *unused, Pins *pins) {
    (void)unused;
    if (rig.chip.port.reading && rig.inputs & BCT72328S_CLK) {
        set_dout(pins, !(rig.chip.key_ram >> rig.chip.port.bits_read & 1));
    }
}

static void keep_last_bit(BctRig *unused, Pins *pins) {
    (void)unused;
    if (rig.inputs & BCT72328S_STB && rig.shown.time) {
        set_dout(pins, pins_low(rig.shown.pins) & BCT72328S_DOUT);
    }
}

static void unknown_when_low(BctRig *unused, Pins *pins) {
    (void)unused;
    if (pins_low(*pins) & BCT72328S_DOUT) {
        pins->level |= BCT72328S_DOUT;
        pins->floating |= BCT72328S_DOUT;
    }
}

static void each_rule_passes_and_fails(void **state) {
    (void)state;
    const struct {
        BctRule rule;
        BctFault *fault;
        const char *command;
        const char *words;
    } cases[] = {
        {BCT_KEY_DATA, lose_key_9, "8F", "key 9 (KS5, K2) reads 0, expected 1"},
        {BCT_KEY_DATA, set_bit_22, "8F", "bit 6 of the third key byte reads 1"},
        {BCT_KEY_SCAN_OFF, scan_only_when_lit, "80", "reads 0, expected 1"},
        {BCT_KEY_SCAN_STOP, always_scan, "01", "has changed to 0, expected no scan after `01`"},
        {BCT_DOUT_OPEN_DRAIN, drive_high, "8F", "driven high"},
        {BCT_DOUT_EDGE, move_on_rising_clk, "8F", "after CLK rises"},
        {BCT_DOUT_RELEASE, keep_last_bit, "8F", "allowed 1 us"},
        {BCT_NO_X, unknown_when_low, "8F", "key 1 (KS1, K2) reads x"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run(NULL, cases[i].command, true);
        bct_expect_pass(&rig, BCT_RULE_BIT(cases[i].rule), 0);
        run(cases[i].fault, cases[i].command, true);
        bct_expect_failure(&rig, cases[i].rule, cases[i].words);
    }
}

static void a_stream_without_keys_has_them_from_the_k_pins(void **state) {
    (void)state;
    run(NULL, "8F", false);
    bct_expect_pass(&rig, BCT_RULE_BIT(BCT_KEY_DATA), 0);
    run(lose_key_9, "8F", false);
    bct_expect_failure(&rig, BCT_KEY_DATA, "key 9 (KS5, K2) reads 0, expected 1");
}

static void a_key_has_four_frames(void **state) {
    (void)state;
    bct_start_lit(&rig);
    rig.fault = lose_key_9;
    press_and_read(0, 5);
    press_and_read(1u << 9, 3.9);
    assert_int_equal(rig.checker->results[BCT_KEY_DATA].checks, 0);
    press_and_read(1u << 9, 0.1);
    bct_expect_failure(&rig, BCT_KEY_DATA, "closed for 4.1 frames");
}

static void the_scan_is_stopped_at_power_up_whatever_the_key_ram_holds(void **state) {
    (void)state;
    for (unsigned fault = 0; fault < 2; fault++) {
        bct_prepare(&rig);
        rig.fault = fault ? always_scan : NULL;
        bct_start(&rig);
        rig.chip.key_ram = 0x5A5A5;
        press_and_read(0, 4.1);
        press_and_read(0xFFFFF, 4.1);
        if (fault) {
            bct_expect_failure(&rig, BCT_KEY_SCAN_STOP, "expected no scan after power-on");
        } else {
            bct_expect_pass(&rig, BCT_RULE_BIT(BCT_KEY_SCAN_STOP) | DOUT_RULES,
                            BCT_RULE_BIT(BCT_KEY_DATA));
        }
    }
}

static void lose_ks1(BctRig *unused, Pins *pins) {
    (void)unused, (void)pins;
    rig.chip.key_ram &= ~3u;
}

static void keys_that_take_turns_are_not_debounced_away(void **state) {
    (void)state;
    for (unsigned fault = 0; fault < 2; fault++) {
        bct_start_lit(&rig);
        rig.fault = fault ? lose_ks1 : NULL;
        for (unsigned turn = 0; turn < 6; turn++) {
            rig.keys = 1u << turn % 2;
            bct_frames(&rig, 1);
        }
        bct_send(&rig, "62 FF");
        assert_int_equal(rig.checker->results[BCT_NO_DEBOUNCE].failures, 0);
        bct_send(&rig, "62 FF");
        if (fault) {
            bct_expect_failure(&rig, BCT_NO_DEBOUNCE, "both keys of KS1 read 0");
        } else {
            bct_expect_pass(&rig, BCT_RULE_BIT(BCT_NO_DEBOUNCE), BCT_RULE_BIT(BCT_KEY_DATA));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_passes_and_fails),
        cmocka_unit_test(a_stream_without_keys_has_them_from_the_k_pins),
        cmocka_unit_test(keys_that_take_turns_are_not_debounced_away),
        cmocka_unit_test(a_key_has_four_frames),
        cmocka_unit_test(the_scan_is_stopped_at_power_up_whatever_the_key_ram_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
