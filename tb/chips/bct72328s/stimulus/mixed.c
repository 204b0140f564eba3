// Constrained-random stimulus, for what no group of the coverage model names.
#include "chips/bct72328s/stimulus/generators.h"

enum {
    MIXED_STEPS = 16,
    FAST_STEPS = 6,
    FAST_BURSTS = 10
};

void bct_drive_kind(BctDriver *driver, BctKind kind) {
    Script *script = driver->script;
    const unsigned any = script_roll(script, 0, 0xFF);
    switch (kind) {
    case BCT_KIND_READ:
        bct_drive_read(driver, 1 + any % BCT_KEY_BYTES);
        break;
    case BCT_KIND_SAME_MODE:
        bct_drive_mode(driver, driver->mode);
        break;
    case BCT_KIND_NEW_MODE:
        bct_drive_new_mode(driver);
        break;
    case BCT_KIND_SETTING:
        bct_drive_setting(driver, driver->is_cathode, !driver->is_fixed);
        break;
    case BCT_KIND_ON:
        bct_drive_new_width(driver);
        break;
    case BCT_KIND_OFF:
        bct_drive_control(driver, false, any % BCT_WIDTHS);
        break;
    case BCT_KIND_ADDRESS:
        bct_drive_write(driver, any % 16, NULL, 0);
        break;
    case BCT_KIND_CUT:
        bct_drive_send(driver, &(int32_t){(int32_t)any}, 1, script_roll(script, 1, 7));
        break;
    case BCT_KIND_WRITE:
        bct_drive_probe(driver, 0);
        break;
    default:
        bct_drive_write_new(driver, BCT_CELLS + any % 2, 1 + any / 2 % 4);
    }
}

static void write_anywhere(BctDriver *driver) {
    const unsigned address = script_roll(driver->script, 0, BCT_CELLS - 1);
    bct_drive_write_new(driver, address, script_roll(driver->script, 1, BCT_CELLS - address));
}

// Random bytes hardly ever give a blank grid, a lone LED or equal neighbours.
static void write_regular_picture(BctDriver *driver) {
    const uint8_t values[] = {0x00, 0xFF, (uint8_t)script_roll(driver->script, 0, 0xFF)};
    const uint8_t ground = values[script_roll(driver->script, 0, COUNT_OF(values) - 1)];
    uint8_t picture[BCT_CELLS];
    for (unsigned address = 0; address < BCT_CELLS; address++) {
        const unsigned bit = script_roll(driver->script, 0, 31);
        picture[address] = bit < 8 ? ground ^ (uint8_t)(1u << bit) : ground;
    }
    bct_drive_picture(driver, picture);
}

static void change_panel(BctDriver *driver) {
    bct_drive_setting(driver, !driver->is_cathode, script_one_in(driver->script, 2));
    bct_drive_picture(driver, NULL);
}

// An SPI host has to send something while it reads.
static void read_with_noise(BctDriver *driver) {
    const bool is_zeros = script_one_in(driver->script, 2);
    int32_t bytes[1 + BCT_KEY_BYTES] = {bct_drive_read_command(driver)};
    for (unsigned i = 1; i < COUNT_OF(bytes); i++) {
        bytes[i] = is_zeros ? 0 : (int32_t)script_roll(driver->script, 0, 0xFF);
    }
    if (driver->host.serial[SERIAL_HIGH] >= serial_times[SERIAL_WAIT].limit) {
        bct_drive_send(driver, bytes, COUNT_OF(bytes), 8);
        driver->is_writing = false;
    }
}

static void share_bus(BctDriver *driver) {
    bct_drive_foreign_clocks(driver, dice_scaled(&driver->script->dice, 1, 100));
}

static void flip_idle_clock(BctDriver *driver) {
    bct_drive_idle_clock(driver, !driver->host.clock_idles_low);
}

static void act(BctDriver *driver) {
    static void (*const others[])(BctDriver *) = {
        write_anywhere,  write_anywhere,     write_regular_picture, change_panel,       share_bus,
        read_with_noise, bct_drive_new_keys, flip_idle_clock,       bct_drive_new_width};
    Script *script = driver->script;
    const unsigned choice = script_roll(script, 0, BCT_KINDS + COUNT_OF(others) - 1);
    driver->junk = (uint8_t)script_roll(script, 0, 0xFF);
    if (choice < BCT_KINDS) {
        bct_drive_kind(driver, choice);
    } else {
        others[choice - BCT_KINDS](driver);
    }
    if (script_one_in(script, 3)) {
        bct_drive_wait(driver, script->frame * dice_scaled(&script->dice, 1, 4000) / 4000);
    }
}

static void refresh(BctDriver *driver) {
    bct_drive_mode(driver, driver->mode);
    bct_drive_setting(driver, driver->is_cathode, driver->is_fixed);
    bct_drive_picture(driver, driver->ram);
    bct_drive_control(driver, driver->is_lit, driver->width);
    bct_drive_read(driver, BCT_KEY_BYTES);
}

// Firmware that sends everything again without a break, which must change nothing and delay no key.
static void look_while_refreshing(BctDriver *driver) {
    const Time wanted = driver->script->frame * BCT_UNTIL_KEYS / 100;
    const Time began = driver->host.now;
    bct_drive_new_keys(driver);
    refresh(driver);
    script_add(driver->script, "repeat %u\n", (unsigned)(wanted / (driver->host.now - began)) + 1);
    refresh(driver);
    script_add(driver->script, "end\n");
}

static void mix(BctDriver *driver, unsigned steps) {
    Script *script = driver->script;
    for (unsigned step = 0; step < steps; step++) {
        for (unsigned count = script_roll(script, 2, 8); count > 0; count--) {
            act(driver);
        }
        if (!driver->is_lit && !script_one_in(script, 4)) {
            bct_drive_new_width(driver);
        }
        if (step % 6 == 2) {
            bct_drive_frames(driver, BCT_UNTIL_WIDTH);
            look_while_refreshing(driver);
        } else {
            bct_drive_look(driver);
        }
    }
}

void bct_generate_mixed(Script *script, unsigned index) {
    if (index % 4 == 3) {
        script_add(script, "diodes none\n");
    }
    BctDriver driver = bct_drive_any_light(script);
    mix(&driver, MIXED_STEPS);
}

// The first half have all times at their limits, and between them send a burst through every part
// of the frame. The others have times from there up.
void bct_generate_fast(Script *script, unsigned index) {
    const unsigned at_limits = BCT_FAST_SCENARIOS / 2;
    BctDriver driver =
        bct_drive_light_up(script, BCT72328S_10X7, index / 2 % 2 * 2, BCT_WIDTHS - 1);
    bct_drive_idle_clock(&driver, index % 2);
    for (SerialTime time = 0; time < SERIAL_TIMES; time++) {
        const unsigned limit = (unsigned)serial_times[time].limit;
        bct_drive_timing(&driver, time,
                         index < at_limits ? limit : dice_scaled(&script->dice, limit, 4 * US));
    }
    for (unsigned burst = 0; burst < FAST_BURSTS && index < at_limits; burst++) {
        // Three tenths on, which is reached soon after the last one has shown.
        const unsigned part = index + at_limits * (3 * burst % FAST_BURSTS);
        bct_drive_wait(&driver, bct_drive_time_until(&driver, script->frame * part /
                                                                  (at_limits * FAST_BURSTS)));
        bct_drive_picture(&driver, NULL);
        bct_drive_frames(&driver, BCT_UNTIL_PICTURE);
    }
    mix(&driver, FAST_STEPS);
}
