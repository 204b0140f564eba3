// What takes time alone: blink speeds, and long silences.
#include "chips/bc759x/stimulus/fingers.h"
#include "chips/bc759x/stimulus/generators.h"
#include "core/checker.h"

enum {
    SLOWEST_SPEED = 255,
    ALL_SPEED_SCENARIOS = 128,
    EARLY_COUNT = 8 // the frames that a blink counter can have seen by the first command
};

// Blinking and dimmed, but for register 1, where a command shows at once.
static Bc759xDriver *begin(Script *script) {
    Bc759xDriver *driver = bc759x_driver_open(script);
    bc759x_wait_ready(driver);
    bc759x_paint(driver);
    bc759x_mix_blinking(driver);
    bc759x_send(driver, OP_BLINK_WT_CLR + 1, 0xFF);
    bc759x_send(driver, OP_DIM_CTL, script_roll(script, 1, 15));
    return driver;
}

static bool fill_speeds(Script *script, Bc759xGroup group) {
    const bool with_keys = group == GROUP_ALL_SPEEDS && bc759x_lacks_any(script, GROUP_TWO_KEYS);
    if (!bc759x_lacks_any(script, group) && !with_keys) {
        return false;
    }
    Bc759xDriver *driver = begin(script);
    bc759x_work_keys(driver, with_keys ? bc759x_two_keys : NULL);
    for (unsigned bin = 0; bin < script->chip->checker->cover.groups[group].bins; bin++) {
        if (bc759x_lacks(script, group, bin, 1)) {
            bc759x_time_speed(driver, group == GROUP_SPEEDS ? bc759x_speeds[bin] : bin + 1, true);
        }
    }
    bc759x_driver_close(driver);
    return true;
}

bool bc759x_fill_speeds(Script *script) {
    return fill_speeds(script, GROUP_SPEEDS);
}

unsigned bc759x_count_all_speeds(const Script *script) {
    (void)script;
    return ALL_SPEED_SCENARIOS;
}

// A fast speed and a slow one, so that all are about as long, and a share of the pairs of keys.
void bc759x_write_all_speeds(Script *script, unsigned index) {
    Bc759xDriver *driver = begin(script);
    for (unsigned bin = 0; bin < script->chip->checker->cover.groups[GROUP_TWO_KEYS].bins; bin++) {
        if (bin % ALL_SPEED_SCENARIOS != index) {
            bc759x_ledger_hit(&driver->ledger, GROUP_TWO_KEYS, bin);
        }
    }
    bc759x_work_keys(driver, bc759x_two_keys);
    bc759x_time_speed(driver, index + 1, index < EARLY_COUNT);
    if (SLOWEST_SPEED - index > index + 1) {
        bc759x_time_speed(driver, SLOWEST_SPEED - index, false);
    }
    bc759x_driver_close(driver);
}

bool bc759x_fill_all_speeds(Script *script) {
    return fill_speeds(script, GROUP_ALL_SPEEDS);
}

// Keys and a command come together at the end, so that neither wakes a sleeper for the other.
static void keep_quiet(Script *script, Time length, bool held) {
    Bc759xDriver *driver = begin(script);
    const unsigned key = script_roll(script, 1, script->keys - 2);
    KeySet closed = {0};
    keys_put(&closed, key, held);
    bc759x_send(driver, OP_BLINK_SPEED, SLOWEST_SPEED);
    bc759x_set_keys(driver, closed);
    bc759x_wait(driver, length);
    keys_put(&closed, key, false);
    // One in each column, so that one has just missed a slow scan.
    for (unsigned first = 0; first < script->keys; first += script->chip->keys.rows) {
        const unsigned other = first + script_roll(script, 1, script->chip->keys.rows - 1);
        keys_put(&closed, other, other != key);
    }
    bc759x_set_keys(driver, closed);
    bc759x_send(driver, OP_DIRECT_WT + 1, (unsigned)~driver->ledger.state.display[1]);
    bc759x_watch(driver, 1);
    bc759x_send_as(driver, BC759X_UART_SEND_0, MANNER_PLAIN);
    bc759x_driver_close(driver);
}

void bc759x_write_quiet(Script *script, unsigned index) {
    (void)index;
    keep_quiet(script, QUIET_TIME, true);
}

unsigned bc759x_count_long_quiet(const Script *script) {
    (void)script;
    return QUIET_COUNT;
}

void bc759x_write_long_quiet(Script *script, unsigned index) {
    keep_quiet(script, index == QUIET_WITH_KEY ? LONG_QUIET_TIME : QUIET_TIME,
               index == QUIET_WITH_KEY);
}
