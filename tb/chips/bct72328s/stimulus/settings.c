// Stimulus for the defaults, the settings and the keys, alone and together.
#include "chips/bct72328s/stimulus/generators.h"

enum {
    WAYS_TO_START = 3
};

// Any command may hide a register with no reset, so each way has another one first.
static void use_defaults(BctDriver *driver, unsigned way) {
    if (way == 1) {
        bct_drive_read(driver, BCT_KEY_BYTES);
        bct_drive_look(driver);
    } else if (way == 2) {
        bct_drive_new_width(driver);
        bct_drive_mode(driver, driver->mode);
    }
    bct_drive_picture(driver, NULL);
    if (!driver->is_lit) {
        bct_drive_new_width(driver);
    }
    bct_drive_look(driver);
}

void bct_generate_start(Script *script, unsigned index) {
    static const char *const states[] = {"zeros", "ones", "random"};
    const unsigned state = index / WAYS_TO_START;
    script_add(script, "start-state %s\n", states[state < 2 ? state : 2]);
    uint32_t keys = 0;
    if (script_one_in(script, 2)) {
        keys = BCT_ALL_KEYS;
        script_add(script, "press all\n");
    }
    BctDriver driver = bct_driver(script);
    driver.keys = keys;
    use_defaults(&driver, index % WAYS_TO_START);

    bct_drive_new_mode(&driver);
    bct_drive_setting(&driver, true, true);
    bct_drive_new_width(&driver);
    bct_drive_write_new(&driver, script_roll(script, 1, 15), 1);
    bct_drive_frames(&driver, script_roll(script, 100, 300));
    if (state % 2) {
        bct_drive_read(&driver, 1);
    }
    script_add(script, "power cycle\n");
    keys = driver.keys;
    driver = bct_driver(script);
    driver.keys = keys;
    use_defaults(&driver, index % WAYS_TO_START);
}

// The order takes each mode to each other one, and every code of ON starts the scan.
void bct_generate_modes(Script *script, unsigned index) {
    static const uint8_t orders[3][BCT_MODES] = {{0, 1, 2, 3}, {0, 2, 1, 3}, {1, 0, 2, 3}};
    BctDriver driver = bct_drive_light_up(script, index % 2 ? 0 : 3, index / 2, index);
    for (unsigned step = 0; step < 2 * BCT_MODES; step++) {
        const unsigned mode = orders[index / 2 % 3][step % BCT_MODES] ^ (index % 2 ? 3 : 0);
        driver.junk = (uint8_t)((2 * index + step / BCT_MODES) << 2);
        bct_drive_mode(&driver, mode);
        bct_drive_look(&driver);
        bct_drive_control(&driver, true, (step + index) % BCT_WIDTHS);
        bct_drive_mode(&driver, mode);
        bct_drive_look(&driver);
    }
    // There and back before the scan can notice is a change too.
    const unsigned mode = driver.mode;
    bct_drive_new_mode(&driver);
    bct_drive_mode(&driver, mode);
    bct_drive_look(&driver);
    if (index) {
        return;
    }
    // A scan that any code of OFF had started would go on.
    for (unsigned code = 0; code < 4 * BCT_WIDTHS; code++) {
        driver.junk = (uint8_t)(code / BCT_WIDTHS << 4);
        bct_drive_control(&driver, false, code % BCT_WIDTHS);
    }
    bct_drive_look(&driver);
}

void bct_generate_settings(Script *script, unsigned index) {
    const unsigned style = index % BCT_STYLES;
    BctDriver driver = bct_drive_light_up(script, index / BCT_STYLES, style, BCT_WIDTHS - 1);
    for (unsigned step = 0; step < 2 * BCT_WIDTHS; step++) {
        driver.junk = (uint8_t)(index / BCT_STYLES << 4);
        bct_drive_setting(&driver, style / 2, !(style % 2));
        bct_drive_setting(&driver, style / 2, style % 2);
        bct_drive_control(&driver, step % 2, step / 2);
        bct_drive_probe(&driver, step % 2);
        // Two steps in three move every key.
        bct_drive_keys(&driver, step % 3 ? driver.keys ^ BCT_ALL_KEYS
                                         : script_roll(script, 1, BCT_ALL_KEYS - 1));
        // Long enough for the width of every grid's pulse.
        bct_drive_frames(&driver, driver.is_lit ? BCT_UNTIL_WIDTH + 90 : BCT_UNTIL_KEYS);
        bct_drive_read(&driver, BCT_KEY_BYTES);
    }
}

// Each pair runs lit, dark and stopped. The first two have opposite panels and address modes.
static void put_in_force(BctDriver *driver, unsigned pair, BctInForce display) {
    const unsigned style = display == BCT_IN_FORCE_STOPPED
                               ? script_roll(driver->script, 0, BCT_STYLES - 1)
                               : (pair / 7 % 2 * 2 + (pair + pair / BCT_KINDS) % 2) ^ 3 * display;
    if (style / 2 != driver->is_cathode) {
        bct_drive_setting(driver, style / 2, false);
        bct_drive_picture(driver, NULL);
    }
    bct_drive_setting(driver, style / 2, style % 2);
    if (display == BCT_IN_FORCE_DARK) {
        bct_drive_control(driver, false, driver->width);
    } else if (display == BCT_IN_FORCE_STOPPED) {
        bct_drive_new_mode(driver);
    }
}

void bct_generate_pairs(Script *script, unsigned index) {
    const unsigned steps = 3 * BCT_PAIRS / BCT_PAIR_SCENARIOS;
    BctDriver driver = bct_drive_any_light(script);
    for (unsigned step = index * steps; step < (index + 1) * steps; step++) {
        const unsigned pair = step % BCT_PAIRS;
        put_in_force(&driver, pair, step / BCT_PAIRS);
        bct_drive_kind(&driver, bct_pair_first(pair));
        bct_drive_kind(&driver, pair % BCT_KINDS);
        if (driver.is_writing) {
            bct_drive_probe(&driver, 1);
        }
        bct_drive_look(&driver);
        if (!driver.is_lit) {
            bct_drive_new_width(&driver);
            bct_drive_frames(&driver, BCT_UNTIL_PICTURE);
        }
    }
}

// The two keys of each strobe take turns as fast as a design samples them, which a debounce hides.
static void take_turns(BctDriver *driver, unsigned frames) {
    const uint32_t k1 = BCT_ALL_KEYS / 3;
    bct_drive_keys(driver, 0);
    bct_drive_frames(driver, BCT_UNTIL_KEYS);
    for (unsigned turn = 0; turn <= BCT_FRAMES_TO_READ; turn++) {
        bct_drive_keys(driver, k1 << turn % 2);
        bct_drive_frames(driver, 100 * frames);
    }
    bct_drive_keys(driver, driver->keys ^ BCT_ALL_KEYS);
    bct_drive_read(driver, 1);
    bct_drive_read(driver, 1);
}

// Single keys and pairs move while `controls` runs, and in the dark before `quiet`.
void bct_generate_keys(Script *script, unsigned index) {
    BctDriver driver = bct_drive_light_up(script, BCT72328S_10X7, index, BCT_WIDTHS - 1);
    take_turns(&driver, 1);
    take_turns(&driver, 2);
}
