#include "bc7591.h"
#include "bc7595.h"
#include "board/keypad.h"
#include "tests/chips.h"
#include "tests/unit.h"

static const KeySet no_diodes = {{0, 0}};
static const KeySet all_diodes = {{UINT64_MAX, UINT64_MAX}};

static uint64_t seen(uint64_t closed, KeySet diodes) {
    Keypad keypad = {.chip = &chip_bc7591};
    keypad_set(&keypad, (KeySet){{closed, 0}}, diodes);
    return keypad.seen.words[0];
}

// Keys 0, 1 and 4 are three corners of a rectangle. Key 5 is the fourth, opposite key 0.
TEST(three_corners_make_a_ghost_unless_the_opposite_one_has_a_diode) {
    assert_int_equal(seen(0x13, no_diodes), 0x33);
    assert_int_equal(seen(0x13, all_diodes), 0x13);
    assert_int_equal(seen(0x13, (KeySet){{0x01, 0}}), 0x13);
    assert_int_equal(seen(0x13, (KeySet){{0x12, 0}}), 0x33);
}

TEST(a_ghost_can_take_a_long_path) {
    assert_int_equal(seen(0xC63, no_diodes), 0xFFF);
}

TEST(a_low_chain_output_pulls_its_rows_low) {
    Keypad keypad = {.chip = &chip_bc7591, .chain = UINT32_MAX};
    keypad_set(&keypad, (KeySet){{1u << 25, 0}}, all_diodes);
    for (unsigned column = 0; column < 8; column++) {
        const uint32_t dat = column ? BC7591_DAT : 0;
        keypad_follow(&keypad, (Pins){dat, 0});
        keypad_follow(&keypad, (Pins){dat | BC7591_CLK, 0});
        assert_int_equal(keypad_rows(&keypad, (Pins){0}), (column == 6 ? 0xD : 0xF)
                                                              << BC7591_R_SHIFT);
    }
}

// Keys 0 and 6 join row 0 to segments A and B.
TEST(a_high_segment_fights_a_low_one_only_without_diodes) {
    const Pins a_low_b_high = {2u << BC7595_SEG_SHIFT, 0};
    const Pins a_low_b_released = {0, 2u << BC7595_SEG_SHIFT};
    Keypad keypad = {.chip = &chip_bc7595};
    keypad_set(&keypad, (KeySet){{0x41, 0}}, no_diodes);
    assert_int_equal(keypad_rows(&keypad, a_low_b_high), BC7595_ROWS);
    assert_int_equal(keypad.contended_rows, 1);
    assert_int_equal(keypad_rows(&keypad, a_low_b_released), 0x3E << BC7595_ROWS_SHIFT);
    keypad_set(&keypad, (KeySet){{0x41, 0}}, all_diodes);
    assert_int_equal(keypad_rows(&keypad, a_low_b_high), 0x3E << BC7595_ROWS_SHIFT);
    assert_int_equal(keypad.contended_rows, 0);
}

TEST(each_74hc164_up_to_three_brings_32_keys) {
    Error error;
    assert_int_equal(board_keys(&chip_bc7591, chip_board(&chip_bc7591, "digits8", &error)), 32);
    assert_int_equal(board_keys(&chip_bc7591, chip_board(&chip_bc7591, "digits36", &error)), 96);
    assert_int_equal(board_keys(&chip_bct72328s, chip_bct72328s.boards), 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_corners_make_a_ghost_unless_the_opposite_one_has_a_diode),
        cmocka_unit_test(a_ghost_can_take_a_long_path),
        cmocka_unit_test(a_low_chain_output_pulls_its_rows_low),
        cmocka_unit_test(a_high_segment_fights_a_low_one_only_without_diodes),
        cmocka_unit_test(each_74hc164_up_to_three_brings_32_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
