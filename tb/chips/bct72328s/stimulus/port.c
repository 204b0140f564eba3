// Stimulus for the serial port: cut bytes, a shared bus, and the host's speed.
#include "chips/bct72328s/stimulus/generators.h"

enum {
    MOST_CLOCKS = 66000 // more than 16 bits can count
};

// Each byte would show at once, were the chip to take it.
static void cut(BctDriver *driver, BctCutPlace place, unsigned bits) {
    if (place == BCT_CUT_COMMAND) {
        const int32_t commands[] = {(int32_t)(driver->mode + 1) % BCT_MODES,
                                    bct_drive_read_command(driver) ^ (BCT_READ_BIT | BCT_FIXED_BIT),
                                    BCT_ADDRESS_COMMAND, BCT_CONTROL_COMMAND};
        for (size_t i = 0; i < COUNT_OF(commands); i++) {
            bct_drive_send(driver, &commands[i], 1, bits);
        }
    } else if (place >= BCT_CUT_KEY_BYTE) {
        const int32_t bytes[] = {bct_drive_read_command(driver), 0xFF, 0xFF, 0xFF};
        bct_drive_send(driver, bytes, 2 + place - BCT_CUT_KEY_BYTE, bits);
        driver->is_writing = false;
    } else {
        const unsigned address = script_roll(driver->script, 0, BCT_CELLS - 2);
        const bool is_later = place == BCT_CUT_LATER_DATA;
        int32_t bytes[3] = {(int32_t)(BCT_ADDRESS_COMMAND | address)};
        bct_drive_setting(driver, driver->is_cathode, script_one_in(driver->script, 2));
        if (is_later) {
            bytes[1] = driver->ram[address] = bct_drive_new_value(driver, address);
        }
        bytes[1 + is_later] = driver->ram[address + (is_later && !driver->is_fixed)] ^ 0xFF;
        bct_drive_send(driver, bytes, 2 + is_later, bits);
    }
}

// One cut is followed by a write, which shows whether the port starts afresh, and one by the clocks
// that its byte lacks, with STB high.
void bct_generate_cuts(Script *script, unsigned index) {
    BctDriver driver =
        bct_drive_light_up(script, BCT72328S_10X7, index / 2 % BCT_STYLES, index % BCT_WIDTHS);
    bct_drive_idle_clock(&driver, index % 2);
    bct_drive_new_keys(&driver);
    if (index < 2) {
        bct_drive_send(&driver, &(int32_t){0}, 1, 0);
        bct_drive_look(&driver);
    }
    for (BctCutPlace place = 0; place < BCT_CUT_PLACES; place++) {
        bct_drive_setting(&driver, driver.is_cathode, driver.is_fixed);
        cut(&driver, place, 1 + index / 2);
        bct_drive_probe(&driver, 0);
        cut(&driver, place, 1 + index / 2);
        bct_drive_foreign_clocks(&driver, 7 - index / 2);
        bct_drive_frames(&driver, BCT_UNTIL_WIDTH);
        bct_drive_read(&driver, BCT_KEY_BYTES);
    }
}

// The clocks come between a command and a write, two writes, and two reads.
void bct_generate_bus(Script *script, unsigned index) {
    BctDriver driver = bct_drive_any_light(script);
    const unsigned fewest = bct_fewest_clocks(index);
    const bool is_last = index + 1 == BCT_CLOCK_CLASSES;
    bct_drive_look(&driver);
    for (unsigned idles_low = 0; idles_low < 2; idles_low++) {
        const unsigned clocks =
            idles_low ? script_roll(script, fewest, bct_fewest_clocks(index + 1) - 1) : fewest;
        bct_drive_idle_clock(&driver, idles_low);
        bct_drive_setting(&driver, driver.is_cathode, script_one_in(script, 2));
        bct_drive_new_width(&driver);
        bct_drive_foreign_clocks(&driver, clocks);
        bct_drive_probe(&driver, 0);
        bct_drive_foreign_clocks(&driver, is_last && !idles_low ? MOST_CLOCKS : clocks);
        bct_drive_probe(&driver, 1);
        bct_drive_frames(&driver, BCT_UNTIL_WIDTH);
        bct_drive_read(&driver, script_roll(script, 1, BCT_KEY_BYTES));
        bct_drive_foreign_clocks(&driver, clocks);
        bct_drive_read(&driver, BCT_KEY_BYTES);
        bct_drive_frames(&driver, BCT_UNTIL_PICTURE);
    }
}

static void use_every_way(BctDriver *driver) {
    bct_drive_setting(driver, driver->is_cathode, !driver->is_fixed);
    bct_drive_probe(driver, script_roll(driver->script, 0, 1));
    bct_drive_new_width(driver);
    bct_drive_look(driver);
    bct_drive_read(driver, BCT_KEY_BYTES);
}

// At the end, a host that is interrupted in the middle of a byte, while keys move.
void bct_generate_slow(Script *script, unsigned index) {
    BctDriver driver = bct_drive_any_light(script);
    bct_drive_idle_clock(&driver, index);
    use_every_way(&driver);
    for (SerialTime time = 0; time < SERIAL_TIMES; time++) {
        const bool is_per_bit = time == SERIAL_HIGH || time == SERIAL_LOW;
        if (time != SERIAL_SETUP && time != SERIAL_HOLD) {
            bct_drive_timing(&driver, time, is_per_bit ? BCT_SLOW_PULSE : 10 * BCT_SLOW_PULSE);
            use_every_way(&driver);
            bct_drive_timing(&driver, time, DEFAULT_SERIAL_TIME);
        }
    }
    if (index) {
        return;
    }
    const uint32_t bits = BCT_ADDRESS_COMMAND | (uint32_t)bct_drive_new_value(&driver, 0) << 8;
    const unsigned before = script_roll(script, 9, 15);
    bct_drive_setting(&driver, driver.is_cathode, driver.is_fixed);
    script_add(script, "pin stb 0\nwait 5us\n");
    bct_drive_bits(&driver, bits, before, DEFAULT_SERIAL_TIME);
    bct_drive_new_keys(&driver);
    bct_drive_wait(&driver, BCT_LONG_PAUSE);
    bct_drive_bits(&driver, bits >> before, 16 - before, DEFAULT_SERIAL_TIME);
    script_add(script, "pin stb 1\nwait 5us\n");
    bct_drive_read(&driver, BCT_KEY_BYTES);
    bct_drive_look(&driver);
}

// One time at its limit, so that a failure names it.
void bct_generate_limits(Script *script, unsigned index) {
    const SerialTime time = index / 2;
    BctDriver driver = bct_drive_any_light(script);
    bct_drive_idle_clock(&driver, index % 2);
    bct_drive_timing(&driver, time, serial_times[time].limit);
    if (time == SERIAL_WAIT) {
        bct_drive_timing(&driver, SERIAL_HIGH, serial_times[time].limit);
    }
    for (unsigned round = 0; round < 3; round++) {
        // To meet the design's clock at another phase.
        bct_drive_wait(&driver, script_roll(script, 1, 10 * US));
        use_every_way(&driver);
    }
    for (BctCutPlace place = index % 2; place < BCT_CUT_PLACES && time == SERIAL_GAP; place += 2) {
        bct_drive_setting(&driver, driver.is_cathode, driver.is_fixed);
        cut(&driver, place, script_roll(script, 1, 7));
        bct_drive_new_width(&driver);
        bct_drive_frames(&driver, BCT_UNTIL_WIDTH);
    }
}
