#include "chips/bc759x/stimulus/driver.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "board/uart_decoder.h"
#include "core/checker.h"

enum {
    BAUD = 9600,
    BAUD_ERROR = 336, // 3.5%
    WRAP_FRAMES = 259,
    PATIENT_SLOTS = 3
};

#define POWER_UP_TIME (330 * MILLISECOND)

Bc759xDriver *bc759x_driver_open(Script *script) {
    Bc759xDriver *driver = allocate(sizeof *driver);
    driver->script = script;
    driver->limits = bc759x_kinds(script->chip) == bc7591_kinds ? &bc7591_limits : &bc7595_limits;
    driver->patient = script->covered;
    driver->baud = BAUD;
    if (script->covered) {
        driver->expected = *script->covered;
    }
    bc759x_ledger_open(&driver->ledger, script->chip, &driver->expected);
    driver->ledger.groups = 0;
    return driver;
}

void bc759x_driver_close(Bc759xDriver *driver) {
    while (driver->now < driver->keys_needed_until) {
        bc759x_wait_until(driver, driver->keys_needed_until);
    }
    bc759x_wait_until(driver, driver->replied_at);
    // The end of a scenario ends no slot, as the next command's own length does.
    bc759x_wait(driver, 2 * UART_BYTE_TIME);
    free(driver);
}

bool bc759x_lacks(const Script *script, Bc759xGroup group, unsigned first, unsigned count) {
    for (unsigned bin = first; bin < first + count; bin++) {
        if (!coverage_has(script->covered, &script->chip->checker->cover, group, bin)) {
            return true;
        }
    }
    return false;
}

bool bc759x_lacks_any(const Script *script, Bc759xGroup group) {
    return bc759x_lacks(script, group, 0, script->chip->checker->cover.groups[group].bins);
}

static void idle_until(Bc759xDriver *driver, Time time) {
    if (time <= driver->now) {
        return;
    }
    const Time length = time - driver->now;
    const bool whole = length % MICROSECOND == 0;
    script_add(driver->script, "wait %" PRIu64 "%s\n", whole ? length / MICROSECOND : length,
               whole ? "us" : "ns");
    driver->now = time;
}

void bc759x_wait_until(Bc759xDriver *driver, Time time) {
    while (driver->move_keys && driver->keys_due < time && driver->now < time) {
        idle_until(driver, driver->keys_due);
        driver->move_keys(driver);
    }
    idle_until(driver, time);
}

void bc759x_wait(Bc759xDriver *driver, Time time) {
    bc759x_wait_until(driver, driver->now + time);
}

void bc759x_wait_ready(Bc759xDriver *driver) {
    bc759x_wait(driver, POWER_UP_TIME);
}

static unsigned baud_of(Bc759xManner manner) {
    return manner == MANNER_FAST   ? BAUD + BAUD_ERROR
           : manner == MANNER_SLOW ? BAUD - BAUD_ERROR
                                   : BAUD;
}

static Time bits_at(unsigned baud, unsigned bits) {
    return (bits * SECOND + baud / 2) / baud;
}

Bc759xOccasion bc759x_foresee(const Bc759xDriver *driver, uint16_t command, Bc759xManner manner,
                              Time *now) {
    const Time before = manner == MANNER_AFTER_FRAME_ERROR ? bits_at(BAUD, 11)
                        : manner == MANNER_AFTER_LONE_BYTE
                            ? bits_at(BAUD, 10) + driver->limits->deadline
                            : 0;
    const bool adjoins = !before && (*now > driver->now || *now == driver->commanded_at);
    *now += before + 2 * bits_at(baud_of(manner), 10) +
            (manner == MANNER_LATE ? BC759X_PAIRING_TIME : 0);
    const bool busy = *now > driver->busy_from && *now < driver->busy_until;
    return (Bc759xOccasion){command, manner, adjoins, busy, busy};
}

static void write_command(Script *script, uint16_t command) {
    const Command *named = chip_command(script->chip, command >> 8, command & 0xFF);
    if (!bc759x_kind_of(bc759x_kinds(script->chip), command)) {
        script_add(script, "send %02X %02X\n", command >> 8, command & 0xFF);
        return;
    }
    script_add(script, "%s", named->name);
    if (named->operand_mask) {
        script_add(script, " %02X", command >> 8 & named->operand_mask);
    }
    script_add(script, named->most_data ? " %02X\n" : "\n", command & 0xFF);
}

static Time slowest_blink_step(const Bc759xDriver *driver) {
    return (Time)((double)SECOND / driver->limits->blink_hz / 0.95);
}

unsigned bc759x_filler(Bc759xDriver *driver) {
    return script_roll(driver->script, 0, 0xFFFFFF);
}

// Whether they move at `now`, if their next chance is at `next`.
static bool keys_move_at(const Bc759xDriver *driver, Time now, Time next) {
    return driver->keys_prompt && driver->keys_due <= (keys_any(driver->glitching) ? next : now);
}

static void write_among_keys(Bc759xDriver *driver, uint16_t command, Time end) {
    const Time start = driver->now;
    const Time middle = (start + end) / 2;
    if (keys_move_at(driver, start, middle)) {
        driver->move_keys(driver);
    }
    if (!keys_move_at(driver, middle, end)) {
        write_command(driver->script, command);
        return;
    }
    script_add(driver->script, "send %02X\n", command >> 8);
    driver->now = middle;
    driver->move_keys(driver);
    script_add(driver->script, "send %02X\n", command & 0xFF);
}

void bc759x_send_as(Bc759xDriver *driver, uint16_t command, Bc759xManner manner) {
    Script *script = driver->script;
    if (driver->baud != baud_of(manner)) {
        driver->baud = baud_of(manner);
        script_add(script, "baud %u\n", driver->baud);
    }
    Time end = driver->now;
    const Bc759xOccasion occasion = bc759x_foresee(driver, command, manner, &end);
    const bool is_slow = manner > MANNER_SLOW;
    if (is_slow && keys_any(driver->glitching)) {
        driver->move_keys(driver);
    }
    if (manner == MANNER_AFTER_FRAME_ERROR || manner == MANNER_AFTER_LONE_BYTE) {
        script_add(script, manner == MANNER_AFTER_FRAME_ERROR ? "broken" : "send");
        script_bytes(script, 1);
    }
    if (manner == MANNER_AFTER_LONE_BYTE) {
        script_add(script, "wait %" PRIu64 "us\n", driver->limits->deadline / MICROSECOND);
    }
    if (manner == MANNER_LATE) {
        script_add(script, "send %02X\nwait %" PRIu64 "us\nsend %02X\n", command >> 8,
                   BC759X_PAIRING_TIME / MICROSECOND, command & 0xFF);
    } else if (is_slow) {
        write_command(script, command);
    } else {
        write_among_keys(driver, command, end);
    }
    const unsigned speed = driver->ledger.state.blink_speed;
    bc759x_claim_command(&driver->ledger, &occasion, 0);
    driver->now = driver->commanded_at = end;
    if (command == BC759X_UART_SEND_0) {
        // The reports that go out meanwhile put the rule's deadline off.
        driver->replied_at =
            end + driver->limits->key_response * (end < driver->keys_rest_at ? 16 : 11) / 10;
    } else if (command >> 8 == OP_BLINK_SPEED && (command & 0xFF) < speed) {
        driver->wrapped_at = end + WRAP_FRAMES * slowest_blink_step(driver);
    }
}

void bc759x_send(Bc759xDriver *driver, unsigned opcode, unsigned data) {
    bc759x_send_as(driver, bc759x_command(opcode, data), MANNER_PLAIN);
}

void bc759x_paint(Bc759xDriver *driver) {
    for (unsigned address = 0; address < driver->ledger.state.count; address++) {
        unsigned data = 0;
        while (__builtin_popcount(data) < 3 || data == 0xFF) {
            data = script_roll(driver->script, 0, 0xFF);
        }
        bc759x_send(driver, OP_DIRECT_WT + address, data);
    }
}

void bc759x_mix_blinking(Bc759xDriver *driver) {
    const bc759x_registers_t *state = &driver->ledger.state;
    for (unsigned address = 0; address < state->count && address < BLINK_BIT_REGISTERS; address++) {
        const unsigned lit = state->display[address];
        const unsigned blinking = lit & state->blink[address];
        if (__builtin_popcount(lit) > 1 && (!blinking || blinking == lit)) {
            unsigned data = 0;
            while (!(data & lit) || (data & lit) == lit) {
                data = script_roll(driver->script, 0, 0xFF);
            }
            bc759x_send(driver, (blinking ? OP_BLINK_WT_CLR : OP_BLINK_WT_SET) + address, data);
        }
    }
    for (unsigned address = BLINK_BIT_REGISTERS; address < state->count; address += 8) {
        if (!state->blink[address] && !state->blink[address + 7]) {
            bc759x_send(driver, OP_BLINK_DIG_CTL + address / 8 % 2,
                        script_roll(driver->script, 1, 0xFE));
        }
    }
}

Time bc759x_showing_time(const Bc759xDriver *driver, unsigned slots) {
    const Script *script = driver->script;
    const Time settling = (Time)(2 * (double)SECOND / driver->limits->least_scan_hz);
    const Time frames = (slots + (driver->patient ? PATIENT_SLOTS : 0)) * script->frame;
    // A slot is judged 0.4 frames after it begins.
    return settling + frames + script->chip->frame * 2 / 5 + UART_BITS(2);
}

void bc759x_watch(Bc759xDriver *driver, unsigned slots) {
    // The next command's own length counts too.
    const Time length = bc759x_showing_time(driver, slots) - UART_BITS(20);
    // A little more, by chance, so that scenarios don't meet the frame at the same points.
    const Time microseconds = length / MICROSECOND + script_roll(driver->script, 0, 100);
    bc759x_wait_until(driver, driver->commanded_at + microseconds * MICROSECOND);
}

static unsigned slots_spanning(const Bc759xDriver *driver, Time time) {
    return (unsigned)(time / driver->script->frame) + 2;
}

unsigned bc759x_slots_to_blink(const Bc759xDriver *driver) {
    const unsigned steps = 2 * driver->ledger.state.blink_speed + 2;
    return slots_spanning(driver, steps * driver->script->chip->frame * 11 / 10);
}

unsigned bc759x_slots_to_time(const Bc759xDriver *driver, bool precisely) {
    enum {
        PRECISE_STEPS = 23 // a change shows up to a frame late, which must be under 5%
    };
    const unsigned speed = driver->ledger.state.blink_speed;
    const unsigned periods = precisely ? (PRECISE_STEPS + 2 * speed - 1) / (2 * speed) : 1;
    // A rate that was not timed may be too slow, which takes longer to fail.
    const unsigned halves = 2 * periods + (driver->patient && precisely ? 3 : 1);
    return slots_spanning(driver, (halves * speed + 1) * slowest_blink_step(driver));
}

bool bc759x_take_speed(Bc759xDriver *driver, unsigned speed) {
    const uint8_t *listed = memchr(bc759x_speeds, (int)speed, SPEED_COUNT);
    const unsigned bin = listed ? (unsigned)(listed - bc759x_speeds) : 0;
    const bool wanted = listed && bc759x_ledger_wants(&driver->ledger, GROUP_SPEEDS, bin);
    if (wanted) {
        bc759x_ledger_hit(&driver->ledger, GROUP_SPEEDS, bin);
    }
    return wanted;
}

void bc759x_time_speed(Bc759xDriver *driver, unsigned speed, bool wait_out) {
    bc759x_send(driver, OP_BLINK_SPEED, speed);
    if (wait_out && driver->now < driver->wrapped_at) {
        bc759x_wait_until(driver, driver->wrapped_at);
        driver->commanded_at = driver->now;
    }
    bc759x_watch(driver, bc759x_slots_to_time(driver, true));
}
