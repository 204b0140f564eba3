#include "bct72328s.h"
#include "unit.h"

#define SELECTED (BCT72328S_POR_N | BCT72328S_CLK)
#define IDLE (SELECTED | BCT72328S_STB)

enum {
    FRAME = 8 * 256
};

// At the fastest clock that the datasheet allows: two bits to a cycle of osc.
static unsigned exchange(bct72328s_t *chip, unsigned bits, unsigned count) {
    unsigned heard = 0;
    for (unsigned bit = 0; bit < count; bit++) {
        const uint32_t din = bits >> bit & 1 ? BCT72328S_DIN : 0;
        const bc_outputs_t pins = bct72328s_drive(chip, BCT72328S_POR_N | din);
        heard |= (unsigned)!(pins.driven & BCT72328S_DOUT) << bit;
        (bit % 2 ? bct72328s_tick : bct72328s_drive)(chip, SELECTED | din);
    }
    return heard;
}

static void transfer(bct72328s_t *chip, unsigned bits, unsigned count) {
    bct72328s_drive(chip, SELECTED);
    exchange(chip, bits, count);
    for (int cycle = 0; cycle < 8; cycle++) {
        bct72328s_tick(chip, IDLE);
    }
}

static void power_up(bct72328s_t *chip) {
    assert_true(bct72328s_init(chip, BCT72328S_REFERENCE_HZ));
    transfer(chip, 0, 0);
}

TEST(common_anode_transposes_seven_lines) {
    bct72328s_t chip;
    power_up(&chip);
    transfer(&chip, 0x07C1C2, 24);
    assert_int_equal(bct72328s_registers_pattern(&chip.registers, 0), 0x002);
    assert_int_equal(bct72328s_registers_pattern(&chip.registers, 1), 0x180);
    assert_int_equal(bct72328s_registers_pattern(&chip.registers, 6), 0x002);
    transfer(&chip, 0x60, 8);
    transfer(&chip, 0x03, 8);
    assert_int_equal(bct72328s_registers_pattern(&chip.registers, 0), 0x000);
    assert_int_equal(bct72328s_registers_pattern(&chip.registers, 1), 0x7C1);
}

TEST(addresses_increment_stay_or_end) {
    bct72328s_t chip;
    power_up(&chip);
    transfer(&chip, 0x330211CC, 32);
    assert_memory_equal(&chip.registers.ram[12], "\x11\x02", 2);
    assert_int_equal(chip.registers.ram[0], 0);
    transfer(&chip, 0x44, 8);
    transfer(&chip, 0x2211C4, 24);
    assert_memory_equal(&chip.registers.ram[4], "\x22\x00", 2);
}

TEST(an_aborted_byte_is_dropped) {
    bct72328s_t chip;
    power_up(&chip);
    transfer(&chip, 0xFF55C0, 23);
    assert_memory_equal(chip.registers.ram, "\x55\x00", 2);
}

TEST(pulse_widths_are_the_datasheets) {
    static const unsigned sixteenths[] = {1, 2, 4, 10, 11, 12, 13, 14};
    bct72328s_t chip;
    power_up(&chip);
    for (unsigned setting = 0; setting < 8; setting++) {
        transfer(&chip, 0x88 | setting, 8);
        unsigned low = 0;
        for (unsigned cycle = 0; cycle < 2 * FRAME; cycle++) {
            low += !(bct72328s_tick(&chip, IDLE).level & BCT72328S_GR7_SG11) && cycle >= FRAME;
        }
        assert_int_equal(low, 16 * sixteenths[setting]);
    }
}

// Holds the key of KS10 and K2 for four frames, and reads four bytes.
static unsigned read_with_last_key_held(bct72328s_t *chip) {
    for (unsigned cycle = 0; cycle < 4 * FRAME; cycle++) {
        const bool strobed = bct72328s_outputs(chip).level >> (BCT72328S_SG_SHIFT + 9) & 1;
        bct72328s_tick(chip, IDLE | (strobed ? 2u << BCT72328S_K_SHIFT : 0));
    }
    bct72328s_drive(chip, SELECTED);
    assert_int_equal(exchange(chip, 0x42, 8), 0xFF);
    const unsigned keys = exchange(chip, 0, 32);
    assert_int_equal(bct72328s_drive(chip, IDLE).driven & BCT72328S_DOUT, 0);
    return keys;
}

TEST(keys_are_scanned_from_display_on) {
    bct72328s_t chip;
    power_up(&chip);
    assert_int_equal(read_with_last_key_held(&chip), 0);
    transfer(&chip, 0x88, 8);
    transfer(&chip, 0x80, 8);
    assert_int_equal(read_with_last_key_held(&chip), 0x080000);
}

TEST(only_another_mode_turns_the_display_off) {
    bct72328s_t chip;
    power_up(&chip);
    transfer(&chip, 0x88, 8);
    transfer(&chip, 0x01, 8);
    assert_true(chip.registers.display_on && chip.registers.scans_keys);
    transfer(&chip, 0x02, 8);
    assert_false(chip.registers.display_on || chip.registers.scans_keys);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(common_anode_transposes_seven_lines),
        cmocka_unit_test(addresses_increment_stay_or_end),
        cmocka_unit_test(an_aborted_byte_is_dropped),
        cmocka_unit_test(pulse_widths_are_the_datasheets),
        cmocka_unit_test(keys_are_scanned_from_display_on),
        cmocka_unit_test(only_another_mode_turns_the_display_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
