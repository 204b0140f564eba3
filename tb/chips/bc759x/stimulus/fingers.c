#include "chips/bc759x/stimulus/fingers.h"

#include "board/uart_decoder.h"
#include "chips/bc759x/coverage/key_bins.h"

#define REPORT_TIME UART_BITS(10.6)

enum {
    SPLIT_STEPS = 8
};

static unsigned write_keys(Bc759xDriver *driver, KeySet closed, bool pressed) {
    Script *script = driver->script;
    unsigned count = 0;
    for (unsigned key = 0; key < script->keys; key++) {
        if (keys_has(closed, key) == pressed && keys_has(driver->closed, key) != pressed) {
            script_add(script, "%s %u", count++ ? "" : pressed ? "press" : "release", key);
        }
    }
    script_add(script, "%s", count ? "\n" : "");
    return count;
}

Time bc759x_reporting_time(const Bc759xDriver *driver, unsigned keys) {
    return driver->limits->key_response + keys * REPORT_TIME;
}

void bc759x_set_keys(Bc759xDriver *driver, KeySet closed) {
    const unsigned released = write_keys(driver, closed, false);
    const unsigned moved = released + write_keys(driver, closed, true);
    // A little more, by chance, to meet a slow scan at all its phases.
    const Time spare = script_roll(driver->script, 1500, 4000) * MICROSECOND;
    driver->closed = closed;
    driver->keys_rest_at = driver->now + bc759x_reporting_time(driver, moved) + spare;
    driver->keys_due = driver->keys_rest_at;
}

KeySet bc759x_all_keys(const Bc759xDriver *driver) {
    KeySet all = {0};
    for (unsigned key = 0; key < driver->script->keys; key++) {
        keys_put(&all, key, true);
    }
    return all;
}

// Those that have rested longest. Key 0 is left out, as its press looks like a reply.
static void toggle(Bc759xDriver *driver, unsigned count) {
    enum {
        STRIDE = 13 // shares no factor with 47 or 95
    };
    KeySet closed = driver->closed;
    while (count-- > 0) {
        const unsigned key = 1 + driver->key_step++ * STRIDE % (driver->script->keys - 1);
        keys_put(&closed, key, !keys_has(closed, key));
    }
    bc759x_set_keys(driver, closed);
}

void bc759x_key_wave(Bc759xDriver *driver) {
    const unsigned count = driver->script->keys / 6 + 15;
    toggle(driver, count);
    driver->busy_from = driver->now + 12 * MILLISECOND;
    driver->busy_until = driver->now + 5 * MILLISECOND + count * UART_BYTE_TIME;
    bc759x_wait(driver, script_roll(driver->script, 10500, 12000) * MICROSECOND);
}

void bc759x_work_keys(Bc759xDriver *driver, void (*move_keys)(Bc759xDriver *driver)) {
    while (driver->now < driver->keys_needed_until) {
        bc759x_wait_until(driver, driver->keys_needed_until);
    }
    driver->move_keys = move_keys;
    driver->keys_prompt = move_keys == bc759x_play_with_keys;
    if (move_keys && driver->keys_due <= driver->now) {
        move_keys(driver);
    }
}

static void flip(Bc759xDriver *driver, KeySet keys) {
    const uint64_t *closed = driver->closed.words;
    bc759x_set_keys(driver, (KeySet){{closed[0] ^ keys.words[0], closed[1] ^ keys.words[1]}});
}

// Nothing is to be reported, so there is no queue to wait for.
static void end_glitch(Bc759xDriver *driver) {
    flip(driver, driver->glitching);
    driver->glitching = (KeySet){0};
    driver->keys_rest_at = driver->keys_due = driver->now + bc759x_reporting_time(driver, 2);
}

static void end_last_glitch(Bc759xDriver *driver) {
    end_glitch(driver);
    driver->move_keys = NULL;
    driver->keys_prompt = false;
}

static void begin_glitch(Bc759xDriver *driver, KeySet keys) {
    const unsigned longest = (unsigned)(driver->limits->key_glitch / MICROSECOND) - 20;
    flip(driver, keys);
    driver->glitching = keys;
    driver->keys_prompt = true;
    driver->keys_due =
        driver->now + script_roll(driver->script, longest * 15 / 16, longest) * MICROSECOND;
    driver->keys_needed_until = driver->keys_due + 1;
}

// A slow scan is at only one column in that time. The press of key 0 looks like a reply.
static KeySet glitch_keys(const Bc759xDriver *driver) {
    KeySet keys = bc759x_all_keys(driver);
    keys_put(&keys, 0, false);
    return keys;
}

void bc759x_glitch_all_keys(Bc759xDriver *driver) {
    begin_glitch(driver, glitch_keys(driver));
    driver->move_keys = end_last_glitch;
}

void bc759x_play_with_keys(Bc759xDriver *driver) {
    Script *script = driver->script;
    if (keys_any(driver->glitching)) {
        end_glitch(driver);
        return;
    }
    KeySet few = {0};
    for (unsigned count = script_roll(script, 0, 3); count > 0; count--) {
        keys_put(&few, script_roll(script, 0, script->keys - 1), true);
    }
    driver->keys_prompt = true;
    if (script_one_in(script, 3)) {
        bc759x_set_keys(driver, few);
    } else {
        begin_glitch(driver, keys_any(few) && script_one_in(script, 4) ? few : glitch_keys(driver));
    }
}

void bc759x_two_keys(Bc759xDriver *driver) {
    for (unsigned higher = 1; higher < driver->script->keys; higher++) {
        for (unsigned lower = 0; lower < higher; lower++) {
            const unsigned bin = bc759x_unordered_pair(lower, higher);
            if (bc759x_ledger_wants(&driver->ledger, GROUP_TWO_KEYS, bin)) {
                bc759x_ledger_hit(&driver->ledger, GROUP_TWO_KEYS, bin);
                KeySet closed = {0};
                keys_put(&closed, lower, true);
                keys_put(&closed, higher, true);
                bc759x_set_keys(driver, closed);
                driver->keys_needed_until = driver->keys_rest_at + 1;
                return;
            }
        }
    }
    driver->move_keys = NULL;
}

void bc759x_flip_keys(Bc759xDriver *driver) {
    bc759x_set_keys(driver, keys_any(driver->closed) ? (KeySet){0} : bc759x_all_keys(driver));
    driver->keys_needed_until = driver->keys_rest_at;
    driver->move_keys = bc759x_row_of_keys;
}

void bc759x_row_of_keys(Bc759xDriver *driver) {
    const KeyMatrix *matrix = &driver->script->chip->keys;
    KeySet closed = {0};
    for (unsigned column = 0; column < matrix->columns && !keys_any(driver->closed); column++) {
        keys_put(&closed, column * matrix->rows + script_roll(driver->script, 0, matrix->rows - 1),
                 true);
    }
    bc759x_set_keys(driver, closed);
}

void bc759x_churn_keys(Bc759xDriver *driver) {
    enum {
        AT_ONCE = 4
    };
    const unsigned keys = driver->script->keys - 1;
    const Time round = bc759x_reporting_time(driver, keys + 2);
    const Time due = driver->keys_due > driver->now ? driver->now : driver->keys_due;
    toggle(driver, AT_ONCE);
    // The host's bytes hold the keys up, which they make up for, but not by much.
    driver->keys_due = (driver->now - due < round / 8 ? due : driver->now) + round * AT_ONCE / keys;
}

static void press_once(Bc759xDriver *driver) {
    const KeyMatrix *matrix = &driver->script->chip->keys;
    const unsigned column = (driver->key_step * matrix->columns + COLUMN_PARTS - 1) / COLUMN_PARTS;
    KeySet closed = {0};
    keys_put(&closed, column * matrix->rows + script_roll(driver->script, 1, matrix->rows - 1),
             true);
    bc759x_set_keys(driver, closed);
    driver->keys_needed_until = driver->keys_rest_at;
    driver->move_keys = NULL;
    driver->keys_prompt = false;
}

void bc759x_press_after_rest(Bc759xDriver *driver, unsigned part) {
    driver->key_step = part;
    driver->keys_due = BC759X_RESET_TIME + KEY_IDLE_TIME;
    driver->keys_needed_until = driver->keys_due + 1;
    driver->move_keys = press_once;
    driver->keys_prompt = true;
}

static bool wants_alone(const Bc759xDriver *driver, unsigned key) {
    const unsigned bin = key * KEY_CASE_COUNT;
    return bc759x_ledger_wants(&driver->ledger, GROUP_KEYS, bin + KEY_PRESSED_ALONE) ||
           bc759x_ledger_wants(&driver->ledger, GROUP_KEYS, bin + KEY_RELEASED_ALONE);
}

void bc759x_lone_keys(Bc759xDriver *driver) {
    Bc759xLedger *ledger = &driver->ledger;
    KeySet closed = {0};
    bool is_done = true;
    for (unsigned key = 0; key < driver->script->keys; key++) {
        const unsigned bin = key * KEY_CASE_COUNT;
        const bool is_closed = keys_has(driver->closed, key);
        if (is_closed && bc759x_count_keys(driver->closed) == 1) {
            bc759x_ledger_hit(ledger, GROUP_KEYS, bin + KEY_RELEASED_ALONE);
        } else if (!is_closed && !keys_any(closed) && wants_alone(driver, key)) {
            bc759x_ledger_hit(ledger, GROUP_KEYS, bin + KEY_PRESSED_ALONE);
            keys_put(&closed, key, true);
        }
        is_done = is_done && !wants_alone(driver, key);
    }
    const bool moves = keys_any(closed) || keys_any(driver->closed);
    if (moves) {
        bc759x_set_keys(driver, closed);
        driver->keys_needed_until = driver->keys_rest_at;
    }
    if (is_done && !keys_any(closed)) {
        driver->move_keys = bc759x_play_with_keys;
        driver->keys_prompt = true;
    }
}

// Halves close and open a moment apart, so that the second changes behind the first's reports.
static void split_step(Bc759xDriver *driver) {
    static const struct {
        bool zeros;
        bool ones;
        bool at_once;
    } steps[SPLIT_STEPS] = {{true, false, true}, {true, true, false},  {false, true, false},
                            {true, true, false}, {true, false, false}, {true, true, false},
                            {true, false, true}, {false, false, false}};
    const unsigned bit = driver->key_step / SPLIT_STEPS;
    const unsigned step = driver->key_step++ % SPLIT_STEPS;
    KeySet closed = {0};
    for (unsigned key = 0; key < driver->script->keys; key++) {
        keys_put(&closed, key, key >> bit & 1 ? steps[step].ones : steps[step].zeros);
    }
    bc759x_set_keys(driver, closed);
    if (steps[step].at_once) {
        driver->keys_due = driver->now + 8 * MILLISECOND;
    } else if (step > 0 && steps[step - 1].at_once) {
        driver->keys_due += driver->script->keys * 2 / 3 * REPORT_TIME;
    }
    driver->keys_needed_until = driver->keys_due + 1;
    if (step == SPLIT_STEPS - 1) {
        driver->keys_needed_until = driver->keys_due;
        driver->move_keys = bc759x_lone_keys;
    }
}

void bc759x_walk_keys(Bc759xDriver *driver, unsigned bit) {
    bc759x_work_keys(driver, NULL);
    driver->key_step = bit * SPLIT_STEPS;
    bc759x_work_keys(driver, driver->script->keys >> bit ? split_step : bc759x_lone_keys);
}

void bc759x_finish_walk(Bc759xDriver *driver) {
    while (driver->move_keys == split_step || driver->move_keys == bc759x_lone_keys) {
        bc759x_wait_until(driver, later(driver->keys_due, driver->now) + 1);
    }
}
