// The UART chips through their pins, against figures of the datasheets and the timing page.
#include "bc7591.h"
#include "bc7595.h"
#include "unit.h"

#define IDLE_7591 (BC7591_POR_N | BC7591_RX | BC7591_R)
#define IDLE_7595 (BC7595_POR_N | BC7595_RX | BC7595_ROWS)

enum {
    BIT = 96,
    DELAY = 276480,
    SLOT = 1240,
    FRAME = 8 * SLOT
};

static void hold(bc7591_t *chip, uint32_t inputs, uint64_t cycles) {
    bc7591_drive(chip, inputs);
    while (cycles > 0) {
        cycles -= bc7591_run(chip, cycles);
    }
}

static void send(bc7591_t *chip, unsigned byte, unsigned stop_bit) {
    const unsigned frame = byte << 1 | stop_bit << 9;
    for (unsigned bit = 0; bit < 10; bit++) {
        hold(chip, frame >> bit & 1 ? IDLE_7591 : IDLE_7591 & ~BC7591_RX, BIT);
    }
    bc7591_drive(chip, IDLE_7591);
}

static void power_up(bc7591_t *chip) {
    assert_true(bc7591_init(chip, BC7591_REFERENCE_HZ));
    hold(chip, IDLE_7591, DELAY + 100);
}

static uint64_t cycles_until(bc7591_t *chip, uint32_t pins, uint32_t driven) {
    uint64_t cycles = 0;
    while ((bc7591_outputs(chip).driven & pins) != driven && cycles < 1000000) {
        cycles += bc7591_run(chip, 1000000);
    }
    return cycles;
}

TEST(refuses_a_clock_out_of_range) {
    bc7591_t chip;
    assert_false(bc7591_init(&chip, 921599));
    assert_true(bc7591_init(&chip, 100000000));
    assert_false(bc7591_init(&chip, 100000001));
}

TEST(is_still_for_300_ms_at_any_clock) {
    static const uint32_t clocks[] = {921600, 1000000, 12000000, 100000000};
    for (size_t i = 0; i < sizeof clocks / sizeof *clocks; i++) {
        bc7591_t chip;
        bc7591_init(&chip, clocks[i]);
        assert_int_equal(bc7591_run(&chip, 1000), 1000);
        bc7591_drive(&chip, IDLE_7591);
        assert_int_equal(bc7591_run(&chip, UINT64_MAX), 4 + clocks[i] / 10 * 3);
    }
}

TEST(scans_at_93_hz_with_falling_on_times) {
    bc7591_t chip;
    power_up(&chip);
    const uint32_t dig0 = 1u << BC7591_DIG_SHIFT;
    for (unsigned level = 0; level < 16; level++) {
        send(&chip, 0xF3, 1);
        send(&chip, level, 1);
        hold(&chip, IDLE_7591, 2 * SLOT);
        cycles_until(&chip, BC7591_DIG, 0);
        cycles_until(&chip, BC7591_DIG, dig0);
        const uint64_t on = cycles_until(&chip, BC7591_DIG, 0);
        assert_int_equal(on, 4 * (16 - level) * (16 - level));
        assert_in_range(on + cycles_until(&chip, BC7591_DIG, dig0), 921600 / 93.186,
                        921600 / 92.814);
    }
}

TEST(uart_send_0_is_a_pulse_of_937_5_us) {
    bc7591_t chip;
    power_up(&chip);
    send(&chip, 0xFF, 1);
    send(&chip, 0xFF, 1);
    assert_in_range(cycles_until(&chip, BC7591_TX, BC7591_TX), 0, SLOT + BIT);
    assert_int_equal(bc7591_outputs(&chip).level & BC7591_TX, 0);
    assert_int_equal(cycles_until(&chip, BC7591_TX, 0), 864);
}

static uint8_t register_0_after(uint64_t pause, unsigned stop_bit) {
    bc7591_t chip;
    power_up(&chip);
    send(&chip, 0x00, 1);
    hold(&chip, IDLE_7591, pause);
    send(&chip, 0x55, stop_bit);
    hold(&chip, IDLE_7591, 2 * SLOT);
    return chip.core.registers.display[0];
}

// The receiver is idle for the last 47 ticks of a stop bit.
TEST(a_second_byte_has_two_frames) {
    assert_int_equal(register_0_after(2 * FRAME - 48, 1), 0x55);
    assert_int_equal(register_0_after(2 * FRAME - 47, 1), 0x00);
}

TEST(a_byte_with_a_frame_error_is_dropped) {
    assert_int_equal(register_0_after(0, 1), 0x55);
    assert_int_equal(register_0_after(0, 0), 0x00);
}

TEST(por_n_releases_the_pins_at_once) {
    bc7591_t chip;
    power_up(&chip);
    cycles_until(&chip, BC7591_DIG, 1u << BC7591_DIG_SHIFT);
    assert_int_equal(bc7591_drive(&chip, IDLE_7591 & ~BC7591_POR_N).driven,
                     BC7591_DAT | BC7591_CLK);
}

// SW25 joins segment E, column 4, to DIG1.
TEST(bc7595_reports_sw25_as_19) {
    bc7595_t chip;
    assert_true(bc7595_init(&chip, BC7595_REFERENCE_HZ));
    bc_outputs_t pins = bc7595_outputs(&chip);
    unsigned cycles = 0;
    for (; !(pins.driven & BC7595_TX) && cycles < 2 * DELAY; cycles++) {
        const bool column_low = (pins.driven & ~pins.level) >> (BC7595_SEG_SHIFT + 4) & 1;
        pins = bc7595_tick(&chip, column_low ? IDLE_7595 & ~(2u << BC7595_ROWS_SHIFT) : IDLE_7595);
    }
    assert_in_range(cycles, DELAY, DELAY + 921600 * 0.081);
    unsigned frame = 0;
    for (unsigned cycle = 1; cycle < 10 * BIT; cycle++) {
        pins = bc7595_tick(&chip, IDLE_7595);
        frame |= (unsigned)(cycle % BIT == BIT / 2 && !(pins.driven & BC7595_TX)) << cycle / BIT;
    }
    assert_int_equal(frame, 1 << 9 | 0x19 << 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refuses_a_clock_out_of_range),
        cmocka_unit_test(is_still_for_300_ms_at_any_clock),
        cmocka_unit_test(scans_at_93_hz_with_falling_on_times),
        cmocka_unit_test(uart_send_0_is_a_pulse_of_937_5_us),
        cmocka_unit_test(a_second_byte_has_two_frames),
        cmocka_unit_test(a_byte_with_a_frame_error_is_dropped),
        cmocka_unit_test(por_n_releases_the_pins_at_once),
        cmocka_unit_test(bc7595_reports_sw25_as_19),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
