#include "bc759x_registers.h"
#include "unit.h"

static bc759x_registers_t numbered(unsigned count) {
    bc759x_registers_t registers;
    bc759x_registers_reset(&registers, count);
    for (unsigned address = 0; address < count; address++) {
        registers.display[address] = (uint8_t)(0x40 + address);
    }
    return registers;
}

static bc759x_registers_t after(unsigned count, uint16_t command) {
    bc759x_registers_t registers = numbered(count);
    assert_true(bc759x_registers_apply(&registers, command));
    return registers;
}

TEST(decodes_the_font_and_keeps_the_point) {
    static const uint8_t font[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
                                   0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71};
    for (unsigned value = 0; value < 16; value++) {
        bc759x_registers_t registers = after(32, 0x1F80);
        bc759x_registers_apply(&registers, (uint16_t)(0x9F70 | value));
        assert_int_equal(registers.display[31], 0x80 | font[value]);
    }
}

TEST(only_80_blanks_a_digit) {
    assert_int_equal(after(32, 0x8080).display[0], 0x00);
    assert_int_equal(after(32, 0x8081).display[0], 0x06);
    assert_int_equal(after(32, 0x8090).display[0], 0x3F);
}

TEST(inserts_shift_the_columns_away) {
    const bc759x_registers_t high = after(32, 0x54AA);
    assert_memory_equal(&high.display[0x13], "\x53\xAA\x54", 3);
    assert_int_equal(high.display[31], 0x5E);
    const bc759x_registers_t low = after(32, 0x74AA);
    assert_memory_equal(&low.display[0x13], "\x54\xAA\x55", 3);
    assert_int_equal(low.display[0], 0x41);
}

TEST(rotations_wrap_and_ignore_their_data) {
    assert_memory_equal(after(32, 0x5FAA).display, "\x5F\x40\x41", 3);
    assert_memory_equal(&after(32, 0x60AA).display[29], "\x5E\x5F\x40", 3);
}

TEST(quarter_rows_put_bit_n_into_register_n) {
    assert_memory_equal(&after(32, 0xA101).display[7], "\x47\x49\x48\x4A", 4);
    assert_memory_equal(&after(32, 0xA502).display[7], "\x47\x90\x93\x94", 4);
    assert_memory_equal(&after(32, 0xAB80).display[30], "\x5E\xDF", 2);
    assert_memory_equal(&after(32, 0xAC01).display[0], "\xA0\x20\x21", 3);
}

TEST(an_extended_digit_leaves_its_eighth_register) {
    bc759x_registers_t registers = after(32, 0xF180);
    bc759x_registers_apply(&registers, 0xB101);
    assert_memory_equal(&registers.display[7], "\x80\x00\x80\x80\x00\x00\x00\x00\x80\x80", 10);
}

TEST(a_segment_address_is_8_times_the_register_plus_the_bit) {
    assert_int_equal(after(32, 0xC111).display[2], 0x42);
    assert_int_equal(after(32, 0xC110).display[2], 0x43);
    assert_int_equal(after(32, 0xC0FE).display[31], 0x1F);
}

TEST(blink_bits_are_set_and_cleared_by_ones) {
    bc759x_registers_t registers = after(32, 0x3F0F);
    bc759x_registers_apply(&registers, 0x3F30);
    bc759x_registers_apply(&registers, 0x2F03);
    assert_int_equal(registers.blink[15], 0x3C);
    bc759x_registers_apply(&registers, 0xD181);
    bc759x_registers_apply(&registers, 0xD180);
    assert_memory_equal(&registers.blink[24], "\0\0\0\0\0\0\0\xFF", 8);
}

TEST(reset_gives_the_power_up_state) {
    bc759x_registers_t registers = after(32, 0xF003);
    bc759x_registers_apply(&registers, 0xF207);
    bc759x_registers_apply(&registers, 0xF3F9);
    assert_true(registers.display_off && registers.blink_off);
    assert_int_equal(registers.dim_level, 9);
    assert_true(bc759x_registers_apply(&registers, 0xFF5A));
    assert_false(registers.display_off || registers.blink_off || registers.dim_level);
    assert_int_equal(registers.blink_speed, 50);
    assert_int_equal(registers.display[5], 0);
}

static unsigned defined_first_bytes(unsigned count) {
    const bc759x_registers_t before = numbered(count);
    unsigned defined = 0;
    for (unsigned first = 0; first < 256; first++) {
        bc759x_registers_t registers = before;
        if (bc759x_registers_apply(&registers, (uint16_t)(first << 8 | 0x21))) {
            defined++;
        } else {
            assert_memory_equal(&registers, &before, sizeof before);
        }
    }
    return defined;
}

// The rows of table 7, and of BC7595's table 9, added up. FF 21 is in neither.
TEST(only_the_tables_commands_are_defined) {
    assert_int_equal(defined_first_bytes(32), 0xB4 + 2 + 2 + 4);
    assert_int_equal(defined_first_bytes(6), 4 * 6 + 2 + 2 + 4);
    bc759x_registers_t registers = numbered(6);
    assert_true(bc759x_registers_apply(&registers, 0xC12F));
    assert_false(bc759x_registers_apply(&registers, 0xC130));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decodes_the_font_and_keeps_the_point),
        cmocka_unit_test(only_80_blanks_a_digit),
        cmocka_unit_test(inserts_shift_the_columns_away),
        cmocka_unit_test(rotations_wrap_and_ignore_their_data),
        cmocka_unit_test(quarter_rows_put_bit_n_into_register_n),
        cmocka_unit_test(an_extended_digit_leaves_its_eighth_register),
        cmocka_unit_test(a_segment_address_is_8_times_the_register_plus_the_bit),
        cmocka_unit_test(blink_bits_are_set_and_cleared_by_ones),
        cmocka_unit_test(reset_gives_the_power_up_state),
        cmocka_unit_test(only_the_tables_commands_are_defined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
