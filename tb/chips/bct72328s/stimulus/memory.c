// Stimulus for the RAM: its addresses, its values, and what it keeps out of sight.
#include <string.h>

#include "chips/bct72328s/stimulus/generators.h"

enum {
    STEPS = 256 / BCT_DATA_SCENARIOS,
    // Enough to carry an address counter of five bits round from 0E.
    LONG_BURST = 20,
    // For a strobe that comes only every fourth frame to come twice.
    UNTIL_STROBE_PERIOD = 100 * (BCT_FRAMES_TO_SHOW + 2 * BCT_FRAMES_TO_READ) + 20
};

static BctDriver light_every_cell(Script *script, unsigned style) {
    return bct_drive_light_up(script, BCT72328S_10X7, style,
                              script_roll(script, 0, BCT_WIDTHS - 1));
}

// Only some cells change at a time, so that a write that lands twice shows.
void bct_generate_addresses(Script *script, unsigned index) {
    const bool is_fixed = index % 2;
    BctDriver driver = light_every_cell(script, index % BCT_STYLES);
    driver.junk = (uint8_t)(index / 2 << 4);
    for (unsigned first = 0; first < 5; first++) {
        for (unsigned address = first; address < BCT_CELLS; address += 5) {
            bct_drive_write_new(&driver, address,
                                is_fixed ? 1 + (address + index / 2) % BCT_CELLS : 1);
        }
        bct_drive_frames(&driver, BCT_UNTIL_PICTURE);
    }
    for (unsigned address = BCT_CELLS; address < 16; address++) {
        // Then the address that was last set, or the one that it has gone up to.
        const unsigned cell = 2 * (address - BCT_CELLS) + 6;
        bct_drive_write_new(&driver, cell, 1);
        bct_drive_write_new(&driver, address, index < 4 ? 1 + index / 2 * 2 : LONG_BURST);
        bct_drive_frames(&driver, BCT_UNTIL_PICTURE);
        bct_drive_write_new(&driver, cell + (index % 4 == 2), 1);
    }
    if (index == 1) {
        bct_drive_write_new(&driver, BCT_CELLS - 2, BCT_LONGEST_BURST);
    }
    bct_drive_probe(&driver, 0);
    bct_drive_frames(&driver, BCT_UNTIL_PICTURE);
}

void bct_generate_bursts(Script *script, unsigned index) {
    BctDriver driver = light_every_cell(script, index % 2 * 2);
    for (unsigned bin = index; bin < BCT_RISING_BURSTS; bin += BCT_BURST_SCENARIOS) {
        unsigned address = 0;
        unsigned length = 0;
        bct_burst_of(bin, &address, &length);
        bct_drive_write_new(&driver, address, length);
        bct_drive_frames(&driver, BCT_UNTIL_PICTURE);
    }
}

// Between them, these two modes show every bit.
static void show_every_bit(BctDriver *driver) {
    for (unsigned mode = BCT72328S_10X7; mode <= BCT72328S_11X6; mode++) {
        bct_drive_mode(driver, mode);
        bct_drive_new_width(driver);
        bct_drive_frames(driver, BCT_UNTIL_PICTURE);
    }
}

static void show_plain_picture(BctDriver *driver, uint8_t value) {
    uint8_t picture[BCT_CELLS];
    memset(picture, value, sizeof picture);
    bct_drive_picture(driver, picture);
    bct_drive_look(driver);
}

void bct_generate_memory(Script *script, unsigned index) {
    const unsigned mode = index / 2;
    BctDriver driver = bct_drive_light_up(script, mode, index % 2 * 2, BCT_WIDTHS - 1);
    for (unsigned step = 0; step < 4; step++) {
        uint8_t picture[BCT_CELLS];
        for (unsigned address = 0; address < BCT_CELLS; address++) {
            picture[address] = (uint8_t)~driver.ram[address];
        }
        bct_drive_mode(&driver, mode);
        bct_drive_control(&driver, step / 2, driver.width);
        bct_drive_picture(&driver, picture);
        bct_drive_frames(&driver, 100);
        show_every_bit(&driver);
    }
    bct_drive_mode(&driver, mode);
    bct_drive_new_width(&driver);
    show_plain_picture(&driver, 0xFF);
    show_plain_picture(&driver, 0x00);
    if (index % 2) {
        return;
    }
    // With nothing to show, the strobes tell the frame's timing in the dark.
    bct_drive_frames(&driver, UNTIL_STROBE_PERIOD - BCT_UNTIL_KEYS);
    bct_drive_control(&driver, false, driver.width);
    bct_drive_frames(&driver, UNTIL_STROBE_PERIOD);
}

// The odd factor flips bit 0 at every step. The offsets bring each value to an even address in
// every quarter of the pass.
void bct_data_picture(unsigned step, uint8_t picture[BCT_CELLS]) {
    for (unsigned address = 0; address < BCT_CELLS; address++) {
        picture[address] = (uint8_t)((step + 37 * address) * 167);
    }
}

static void write_values(Script *script, unsigned mode, unsigned style, unsigned part) {
    BctDriver driver =
        bct_drive_light_up(script, mode, style, script_roll(script, 0, BCT_WIDTHS - 1));
    uint8_t picture[BCT_CELLS];
    bct_data_picture(part * STEPS - 1, picture);
    bct_drive_picture(&driver, picture);
    for (unsigned step = part * STEPS; step < (part + 1) * STEPS; step++) {
        bct_data_picture(step, picture);
        bct_drive_picture(&driver, picture);
        bct_drive_frames(&driver, BCT_UNTIL_PICTURE);
    }
}

// In bursts, and with SG11. The `phases` scenarios write them one by one, with GR7.
void bct_generate_data(Script *script, unsigned index) {
    write_values(script, BCT72328S_11X6, index % 2 * 2, index);
}

void bct_generate_cross(Script *script, unsigned index) {
    const unsigned pass = index / BCT_DATA_SCENARIOS;
    write_values(script, BCT72328S_10X7 + pass % 2, pass / 2, index % BCT_DATA_SCENARIOS);
}
