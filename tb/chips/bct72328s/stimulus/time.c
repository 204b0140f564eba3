// Stimulus for faults that depend on the moment: a phase of the frame, a count, a long silence.
#include "chips/bct72328s/stimulus/generators.h"

enum {
    STEPS = 256 / BCT_DATA_SCENARIOS,
    READS_A_FRAME = 8,
    CONTROL_STEPS = 512,
    // Of CONTROL_STEPS, from one command's phase to the next one's. It shares no factor with that,
    // and is a little more than a width needs beyond whole frames.
    CONTROL_STRIDE = 159,
    POLLS = 520
};

static bool has_holes(const Script *script, BctGroup group) {
    const CoverModel model = {bct_cover_groups, BCT_GROUP_COUNT};
    return coverage_count(script->covered, &model, group) < bct_cover_groups[group].bins;
}

static void wait_until(BctDriver *driver, Time time) {
    bct_drive_wait(driver, time > driver->host.now ? time - driver->host.now : 0);
}

// `count` phases lie evenly round the frame from `offset`. Waits for the nearest of those that are
// `left`, takes it from them, and returns its number.
static unsigned reach_phase(BctDriver *driver, uint32_t *left, unsigned count, Time offset) {
    const Time frame = driver->script->frame;
    unsigned nearest = 0;
    Time shortest = TIME_NEVER;
    for (uint32_t numbers = *left; numbers; numbers &= numbers - 1) {
        const unsigned number = __builtin_ctz(numbers);
        const Time wait = bct_drive_time_until(driver, (frame * number / count + offset) % frame);
        nearest = wait < shortest ? number : nearest;
        shortest = wait < shortest ? wait : shortest;
    }
    bct_drive_wait(driver, shortest);
    *left &= ~(1u << nearest);
    return nearest;
}

// Step `step` of `steps` moves the writes and the reads on by that share of their spacing. The
// reads go round twice, since a key scan may take two frames.
static void sweep_step(BctDriver *driver, const uint8_t *picture, double step, unsigned steps) {
    const Time frame = driver->script->frame;
    const Time share = (Time)((double)frame * step / steps);
    bct_drive_setting(driver, driver->is_cathode, driver->is_fixed);
    for (uint32_t left = (1u << BCT_CELLS) - 1; left;) {
        const unsigned address = reach_phase(driver, &left, BCT_CELLS, share / BCT_CELLS);
        bct_drive_write(driver, address, picture + address, 1);
    }
    const Time shown = driver->host.now + frame * BCT_UNTIL_PICTURE / 100;
    for (unsigned round = 0; round < 2; round++) {
        for (uint32_t left = (1u << READS_A_FRAME) - 1; left;) {
            (void)reach_phase(driver, &left, READS_A_FRAME, share / READS_A_FRAME);
            bct_drive_read(driver, BCT_KEY_BYTES);
        }
    }
    wait_until(driver, shown);
}

static void sweep(Script *script, unsigned style, unsigned first, unsigned count, unsigned steps) {
    BctDriver driver = bct_drive_light_up(script, BCT72328S_10X7, style, BCT_WIDTHS - 1);
    const double jitter = script_roll(script, 0, 999) / 1000.0;
    uint8_t picture[BCT_CELLS];
    bct_data_picture(first - 1, picture);
    bct_drive_picture(&driver, picture);
    bct_drive_look(&driver);
    for (unsigned step = first; step < first + count; step++) {
        bct_data_picture(step, picture);
        sweep_step(&driver, picture, step + jitter, steps);
    }
}

void bct_generate_phases(Script *script, unsigned index) {
    sweep(script, index * BCT_STYLES / BCT_DATA_SCENARIOS, index * STEPS, STEPS, 256);
}

// Only a frame that jitters or drifts leaves holes. A sweep from elsewhere falls differently on it.
bool bct_fill_phases(Script *script) {
    const unsigned steps = 2 * BCT_PHASES / READS_A_FRAME + 1;
    if (!has_holes(script, BCT_GROUP_WRITE_PHASES) && !has_holes(script, BCT_GROUP_READ_PHASES)) {
        return false;
    }
    sweep(script, 0, script_roll(script, 0, steps), steps, steps);
    return true;
}

// The other kinds of command follow at a fixed distance, so they are swept too. Returns when the
// control command has shown.
static Time change_controls(BctDriver *driver) {
    if (driver->is_lit && script_one_in(driver->script, 4)) {
        bct_drive_control(driver, false, script_roll(driver->script, 0, BCT_WIDTHS - 1));
    } else {
        bct_drive_new_width(driver);
    }
    const Time shown = driver->host.now + driver->script->frame * BCT_UNTIL_WIDTH / 100;
    bct_drive_setting(driver, driver->is_cathode, !driver->is_fixed);
    bct_drive_probe(driver, driver->is_fixed);
    bct_drive_mode(driver, driver->mode);
    return shown;
}

// Two steps are time enough to read a pair of keys as well.
void bct_generate_controls(Script *script, unsigned index) {
    const unsigned steps = CONTROL_STEPS / BCT_CONTROL_SCENARIOS;
    BctDriver driver = bct_drive_light_up(script, index % 3, index % 2 * 2, BCT_WIDTHS - 1);
    bct_drive_frames(&driver, BCT_UNTIL_STEADY);
    for (unsigned step = index * steps; step < (index + 1) * steps; step++) {
        const Time phase = script->frame * (step * CONTROL_STRIDE % CONTROL_STEPS) / CONTROL_STEPS;
        if (step % 2 == 0) {
            bct_drive_keys(&driver, bct_keys_of(step / 2 % BCT_KEY_SETS));
        }
        bct_drive_wait(&driver, bct_drive_time_until(&driver, phase));
        const Time shown = change_controls(&driver);
        if (step % 2) {
            bct_drive_frames(&driver, 100);
            bct_drive_read(&driver, BCT_KEY_BYTES);
        }
        wait_until(&driver, shown);
    }
}

// For a design that restarts its frame at each of these commands, and so undoes the sweep.
bool bct_fill_controls(Script *script) {
    if (!has_holes(script, BCT_GROUP_CONTROL_PHASES)) {
        return false;
    }
    BctDriver driver = bct_drive_light_up(script, BCT72328S_10X7, 0, BCT_WIDTHS - 1);
    const unsigned steps = 3 * BCT_CONTROL_PHASES;
    for (unsigned step = 0; step < steps; step++) {
        bct_drive_wait(&driver,
                       script->frame * (100 * step + script_roll(script, 0, 99)) / 100 / steps);
        wait_until(&driver, change_controls(&driver));
    }
    return true;
}

// Hundreds of reads of held keys, and more bytes than a small counter holds, each of them shown.
void bct_generate_polling(Script *script, unsigned index) {
    BctDriver driver = bct_drive_light_up(script, BCT72328S_10X7, index, BCT_WIDTHS - 1);
    bct_drive_look(&driver);
    for (unsigned poll = 0; poll < POLLS; poll++) {
        bct_drive_write_new(&driver, poll % BCT_CELLS, 1);
        bct_drive_read(&driver, BCT_KEY_BYTES);
        bct_drive_frames(&driver, 25);
    }
    bct_drive_look(&driver);
}

// Each key alone, then none and all.
static void read_each_key(BctDriver *driver) {
    for (unsigned step = 0; step < BCT_KEYS + 2; step++) {
        bct_drive_keys(driver, step < BCT_KEYS ? 1u << step : step % 2 * BCT_ALL_KEYS);
        bct_drive_frames(driver, BCT_UNTIL_KEYS);
        bct_drive_read(driver, BCT_KEY_BYTES);
    }
}

// A key moves just before the end, which shows whether the scan has gone to sleep.
static void keep_quiet(Script *script, bool is_lit, Effort effort) {
    BctDriver driver = bct_drive_any_light(script);
    const unsigned key = script_roll(script, 0, BCT_KEYS - 1);
    bct_drive_control(&driver, is_lit, driver.width);
    const Time dark_until = driver.host.now + BCT_LONG_DARK + MILLISECOND;
    if (!is_lit) {
        read_each_key(&driver);
    }
    bct_drive_keys(&driver, script_roll(script, 0, BCT_ALL_KEYS) | 1u << key);
    bct_drive_wait(&driver, bct_quiet_time(is_lit, effort));
    wait_until(&driver, dark_until);
    bct_drive_keys(&driver, driver.keys ^ 1u << (key + 1) % BCT_KEYS);
    bct_drive_frames(&driver, BCT_UNTIL_KEYS);
    bct_drive_read(&driver, BCT_KEY_BYTES);
    bct_drive_probe(&driver, 0);
    bct_drive_new_width(&driver);
    bct_drive_keys(&driver, driver.keys ^ BCT_ALL_KEYS);
    bct_drive_frames(&driver, BCT_UNTIL_KEYS);
    bct_drive_read(&driver, BCT_KEY_BYTES);
}

void bct_generate_quiet(Script *script, unsigned index) {
    keep_quiet(script, index, EFFORT_DEFAULT);
}

void bct_generate_silence(Script *script, unsigned index) {
    keep_quiet(script, index, EFFORT_THOROUGH);
}
