#include "chips/bct72328s/stimulus/driver.h"

#include <inttypes.h>

BctDriver bct_driver(Script *script) {
    BctDriver driver = {.script = script, .mode = BCT72328S_9X7, .is_writing = true};
    host_begin(&driver.host, script->chip, (Wires){0});
    bct_drive_wait(&driver, MILLISECOND);
    return driver;
}

BctDriver bct_drive_light_up(Script *script, unsigned mode, unsigned style, unsigned width) {
    BctDriver driver = bct_driver(script);
    bct_drive_mode(&driver, mode);
    bct_drive_setting(&driver, style / 2, false);
    bct_drive_picture(&driver, NULL);
    bct_drive_setting(&driver, style / 2, style % 2);
    bct_drive_control(&driver, true, width);
    driver.lit_at = driver.host.now;
    return driver;
}

BctDriver bct_drive_any_light(Script *script) {
    const unsigned mode = script_roll(script, 0, BCT_MODES - 1);
    const unsigned style = script_roll(script, 0, BCT_STYLES - 1);
    return bct_drive_light_up(script, mode, style, script_roll(script, 0, BCT_WIDTHS - 1));
}

static Label time_label(Time time) {
    if (time % MICROSECOND) {
        return format_label("%" PRIu64 "ns", time);
    }
    return time % MILLISECOND ? format_label("%" PRIu64 "us", time / MICROSECOND)
                              : format_label("%" PRIu64 "ms", time / MILLISECOND);
}

void bct_drive_wait(BctDriver *driver, Time time) {
    if (time) {
        script_add(driver->script, "wait %s\n", time_label(time).text);
        host_wait(&driver->host, time);
    }
}

void bct_drive_frames(BctDriver *driver, unsigned hundredths) {
    script_add(driver->script, "wait %u.%02u frames\n", hundredths / 100, hundredths % 100);
    host_wait(&driver->host, (driver->script->frame * hundredths + 50) / 100);
}

Time bct_drive_time_until(const BctDriver *driver, Time phase) {
    const Time frame = driver->script->frame;
    return (phase + frame - (driver->host.now - driver->lit_at) % frame) % frame;
}

void bct_drive_idle_clock(BctDriver *driver, bool low) {
    if (low != driver->host.clock_idles_low) {
        script_add(driver->script, "clk-idle %s\n", low ? "low" : "high");
        host_idle_clock(&driver->host, low);
    }
}

void bct_drive_timing(BctDriver *driver, SerialTime which, Time time) {
    script_add(driver->script, "timing %s %s\n", serial_times[which].name, time_label(time).text);
    driver->host.serial[which] = time;
}

void bct_drive_send(BctDriver *driver, const int32_t *bytes, unsigned count, unsigned last_bits) {
    script_add(driver->script, "%s",
               last_bits < 8 ? format_label("abort %u", last_bits).text : "send");
    for (unsigned i = 0; i < count; i++) {
        script_add(driver->script, " %02X", (unsigned)bytes[i]);
    }
    script_add(driver->script, "\n");
    host_transfer(&driver->host, bytes, 8 * (count - 1) + last_bits, 0);
}

void bct_drive_bits(BctDriver *driver, uint32_t bits, unsigned count, Time half_period) {
    const Label time = time_label(half_period);
    for (unsigned i = 0; i < count; i++) {
        if (i == 0 || (bits >> i ^ bits >> (i - 1)) & 1) {
            script_add(driver->script, "pin din %u\n", bits >> i & 1);
        }
        script_add(driver->script,
                   driver->host.clock_idles_low ? "wait %s\npulse clk %s\n"
                                                : "pulse clk %s\nwait %s\n",
                   time.text, time.text);
    }
}

// The bytes are commands that would show at once, were the chip to take them.
void bct_drive_foreign_clocks(BctDriver *driver, unsigned clocks) {
    const uint8_t harmful[] = {BCT_CONTROL_COMMAND, (uint8_t)((driver->mode + 1) % BCT_MODES),
                               BCT_ADDRESS_COMMAND | 2, BCT_DATA_COMMAND | BCT_READ_BIT};
    const uint8_t byte = harmful[script_roll(driver->script, 0, COUNT_OF(harmful) - 1)];
    const Time half_period = 2 * MICROSECOND;
    if (clocks >= 8) {
        script_add(driver->script, "repeat %u\n", clocks / 8);
        bct_drive_bits(driver, byte, 8, half_period);
        script_add(driver->script, "end\n");
    }
    bct_drive_bits(driver, byte, clocks % 8, half_period);
    bct_drive_wait(driver, DEFAULT_SERIAL_TIME);
}

static void send_command(BctDriver *driver, unsigned command, unsigned ignored) {
    bct_drive_send(driver, &(int32_t){(int32_t)(command | (driver->junk & ignored))}, 1, 8);
}

void bct_drive_mode(BctDriver *driver, unsigned mode) {
    send_command(driver, BCT_MODE_COMMAND | mode, 0x3C);
    driver->is_lit &= mode == driver->mode;
    driver->is_scanning &= mode == driver->mode;
    driver->mode = mode;
}

void bct_drive_new_mode(BctDriver *driver) {
    bct_drive_mode(driver, (driver->mode + script_roll(driver->script, 1, 3)) % BCT_MODES);
}

static unsigned setting_bits(const BctDriver *driver) {
    return BCT_DATA_COMMAND | (driver->is_cathode ? BCT_CATHODE_BIT : 0) |
           (driver->is_fixed ? BCT_FIXED_BIT : 0) | (driver->junk & BCT_SPARE_BIT);
}

void bct_drive_setting(BctDriver *driver, bool is_cathode, bool is_fixed) {
    driver->is_cathode = is_cathode;
    driver->is_fixed = is_fixed;
    driver->is_writing = true;
    send_command(driver, setting_bits(driver), 0);
}

void bct_drive_control(BctDriver *driver, bool is_lit, unsigned width) {
    send_command(driver, BCT_CONTROL_COMMAND | (is_lit ? BCT_ON_BIT : 0) | width, 0x30);
    driver->is_lit = is_lit;
    driver->is_scanning |= is_lit;
    driver->width = width;
}

void bct_drive_new_width(BctDriver *driver) {
    const unsigned step = script_roll(driver->script, 1, BCT_WIDTHS - 1);
    bct_drive_control(driver, true, (driver->width + step) % BCT_WIDTHS);
}

uint8_t bct_drive_read_command(const BctDriver *driver) {
    return (uint8_t)(setting_bits(driver) | BCT_READ_BIT);
}

void bct_drive_read(BctDriver *driver, unsigned bytes) {
    const int32_t command = bct_drive_read_command(driver);
    script_add(driver->script, "read %02X %u\n", (unsigned)command, bytes);
    host_transfer(&driver->host, &command, 8, bytes);
    driver->is_writing = false;
}

uint8_t bct_drive_new_value(BctDriver *driver, unsigned address) {
    const unsigned flips = script_roll(driver->script, 0, 0xFF);
    const unsigned always_shown = address % 2 ? 0x01 : 0x3F;
    return (uint8_t)(driver->ram[address % BCT_CELLS] ^ (flips & always_shown ? flips : flips | 1));
}

void bct_drive_write(BctDriver *driver, unsigned address, const uint8_t *values, unsigned count) {
    int32_t bytes[1 + BCT_LONGEST_BURST] = {
        (int32_t)(BCT_ADDRESS_COMMAND | (driver->junk & 0x30) | address)};
    if (count && !driver->is_writing) {
        bct_drive_setting(driver, driver->is_cathode, driver->is_fixed);
    }
    for (unsigned i = 0; i < count; i++) {
        bytes[1 + i] = values[i];
        if (address < BCT_CELLS) {
            driver->ram[address + (driver->is_fixed ? 0 : i)] = values[i];
        }
    }
    bct_drive_send(driver, bytes, 1 + count, 8);
}

void bct_drive_write_new(BctDriver *driver, unsigned address, unsigned count) {
    uint8_t values[BCT_LONGEST_BURST];
    for (unsigned i = 0; i < count; i++) {
        values[i] = bct_drive_new_value(driver, address + (driver->is_fixed ? 0 : i));
    }
    bct_drive_write(driver, address, values, count);
}

void bct_drive_probe(BctDriver *driver, unsigned place) {
    bct_drive_write_new(driver, 6 * place + 2 * script_roll(driver->script, 0, 1), 3);
}

void bct_drive_picture(BctDriver *driver, const uint8_t *values) {
    uint8_t picture[BCT_CELLS];
    for (unsigned address = 0; address < BCT_CELLS; address++) {
        picture[address] = values ? values[address] : bct_drive_new_value(driver, address);
    }
    if (!values) {
        picture[1] |= 6;
        picture[3] = (picture[3] & 0xFE) | (~picture[1] & 1);
    }
    const unsigned length = driver->is_fixed ? 1 : BCT_CELLS;
    for (unsigned address = 0; address < BCT_CELLS; address += length) {
        bct_drive_write(driver, address, picture + address, length);
    }
}

static void move_keys(Script *script, const char *verb, uint32_t keys) {
    if (keys) {
        script_add(script, "%s", verb);
        for (; keys; keys &= keys - 1) {
            script_add(script, " %d", __builtin_ctz(keys));
        }
        script_add(script, "\n");
    }
}

void bct_drive_keys(BctDriver *driver, uint32_t keys) {
    move_keys(driver->script, "press", keys & ~driver->keys);
    move_keys(driver->script, "release", driver->keys & ~keys);
    driver->keys = keys;
}

void bct_drive_new_keys(BctDriver *driver) {
    const uint32_t keys = script_roll(driver->script, 1, BCT_ALL_KEYS - 1);
    bct_drive_keys(driver, keys == driver->keys ? keys ^ BCT_ALL_KEYS : keys);
}

// What a stopped scan has left in the key RAM is open, so that takes a read first. Then every key
// moves, some each way, so that some end up unlike their bits.
void bct_drive_look(BctDriver *driver) {
    bct_drive_new_keys(driver);
    if (!driver->is_scanning) {
        bct_drive_frames(driver, BCT_UNTIL_STEADY);
        bct_drive_read(driver, BCT_KEY_BYTES);
        bct_drive_keys(driver, driver->keys ^ BCT_ALL_KEYS);
    }
    bct_drive_frames(driver, BCT_UNTIL_KEYS);
    bct_drive_read(driver, BCT_KEY_BYTES);
}
