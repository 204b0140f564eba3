// The power-up state, from whatever the registers held, and RESET among the other commands.
#include "chips/bc759x/coverage/key_bins.h"
#include "chips/bc759x/stimulus/fingers.h"
#include "chips/bc759x/stimulus/generators.h"

enum {
    RESET_SCENARIOS = 2
};

// The first two go on to a RESET and a power cycle.
static const Bc759xOrigin origins[] = {FROM_ZEROS, FROM_ONES, FROM_RANDOM, FROM_RANDOM};

static void set_every_bit(Bc759xDriver *driver) {
    const unsigned count = driver->ledger.state.count;
    bc759x_send(driver, OP_WRITE_ALL, 0xFF);
    for (unsigned address = 0; address < count && address < BLINK_BIT_REGISTERS; address++) {
        bc759x_send(driver, OP_BLINK_WT_SET + address, 0xFF);
    }
    for (unsigned address = BLINK_BIT_REGISTERS; address < count; address += 8) {
        bc759x_send(driver, OP_BLINK_DIG_CTL + address / 8 % 2, 0xFF);
    }
    bc759x_send(driver, OP_DIM_CTL, 0x0F);
    bc759x_send(driver, OP_BLINK_SPEED, (unsigned)~driver->ledger.state.blink_speed);
    bc759x_send(driver, OP_GLOBAL_CTL, DISP_OFF | BLINK_OFF);
    bc759x_watch(driver, 0);
}

static void hold_keys(Bc759xDriver *driver, bool all) {
    bc759x_work_keys(driver, NULL);
    bc759x_set_keys(driver, all ? bc759x_all_keys(driver) : (KeySet){0});
}

// From the start of the delay. No setting is written until its value has shown. A brief look only
// reaches the first dark phase, where a stray blink bit shows.
static void inspect(Bc759xDriver *driver, bool briefly) {
    const Script *script = driver->script;
    bc759x_wait_ready(driver);
    driver->keys_due =
        driver->now +
        (keys_any(driver->closed) ? bc759x_reporting_time(driver, script->keys + 2) : 0);
    bc759x_work_keys(driver, bc759x_flip_keys);
    bc759x_send(driver, OP_BLINK_WT_SET, 0x01);
    bc759x_watch(driver, 2);
    bc759x_send(driver, OP_WRITE_ALL, 0xFF);
    bc759x_watch(driver, briefly ? driver->ledger.state.blink_speed * 9u / 8
                                 : bc759x_slots_to_time(driver, true));
    bc759x_send(driver, OP_DIM_CTL, 1);
    bc759x_watch(driver, 2);
}

static void play_start(Script *script, Bc759xOrigin origin, unsigned index) {
    script_add(script, "start-state %s\n",
               origin == FROM_ZEROS  ? "zeros"
               : origin == FROM_ONES ? "ones"
                                     : "random");
    Bc759xDriver *driver = bc759x_driver_open(script);
    hold_keys(driver, index % 2 == 0);
    inspect(driver, index > FROM_RANDOM);
    if (origin == FROM_ZEROS) {
        hold_keys(driver, true);
        set_every_bit(driver);
        bc759x_wait_until(driver, driver->keys_rest_at);
        bc759x_send_as(driver, BC759X_RESET, MANNER_PLAIN);
        inspect(driver, false);
    } else if (origin == FROM_ONES) {
        hold_keys(driver, false);
        set_every_bit(driver);
        script_add(script, "send FF\npower cycle\n"); // with a first byte waiting
        bc759x_ledger_power_on(&driver->ledger);
        inspect(driver, false);
    }
    bc759x_driver_close(driver);
}

unsigned bc759x_count_starts(const Script *script) {
    (void)script;
    return COUNT_OF(origins);
}

void bc759x_write_start(Script *script, unsigned index) {
    play_start(script, origins[index], index);
}

bool bc759x_fill_start(Script *script) {
    for (Bc759xOrigin origin = 0; origin < ORIGIN_COUNT; origin++) {
        if (bc759x_lacks(script, GROUP_START, origin * ASPECT_COUNT, ASPECT_COUNT)) {
            const Bc759xOrigin first = origin == FROM_RESET         ? FROM_ZEROS
                                       : origin == FROM_POWER_CYCLE ? FROM_ONES
                                                                    : origin;
            play_start(script, first, first);
            return true;
        }
    }
    return false;
}

// A command of that kind which leaves a steady LED lit, if it can.
static uint16_t leaving_light(Bc759xDriver *driver, unsigned kind) {
    enum {
        TRIES = 32
    };
    uint16_t command = 0;
    for (unsigned i = 0; i < TRIES; i++) {
        command = bc759x_numbered(driver->ledger.kinds, BY_KIND, kind, bc759x_filler(driver));
        bc759x_registers_t after = driver->ledger.state;
        bc759x_registers_apply(&after, command);
        if (!after.display_off && bc759x_any_lit(&after, false)) {
            break;
        }
    }
    return command;
}

static void reset_between(Bc759xDriver *driver, unsigned before, unsigned after, bool busy_tx) {
    Script *script = driver->script;
    bc759x_send(driver, OP_GLOBAL_CTL, 0);
    bc759x_send(driver, OP_WRITE_ALL, script_roll(script, 1, 0xFF));
    if (busy_tx) {
        bc759x_key_wave(driver);
        const Time latest = driver->patient ? driver->limits->key_response : 8 * MILLISECOND;
        bc759x_wait(driver, script_roll(script, 0, (unsigned)latest));
    }
    bc759x_send_as(driver, leaving_light(driver, before), MANNER_PLAIN);
    bc759x_send_as(driver, BC759X_RESET, MANNER_PLAIN);
    bc759x_wait_ready(driver);
    bc759x_send_as(driver, leaving_light(driver, after), MANNER_PLAIN);
    if (!bc759x_any_lit(&driver->ledger.state, false)) {
        bc759x_send(driver, OP_WRITE_ALL, 0xFF);
    }
    bc759x_watch(driver, 1);
    if (busy_tx) {
        // For the held keys to be reported again, and for nothing of the old queue to be.
        bc759x_wait(driver, bc759x_reporting_time(driver, bc759x_count_keys(driver->closed)));
    }
    bc759x_wait_until(driver, driver->replied_at);
}

static void play_resets(Script *script, unsigned first, unsigned step) {
    Bc759xDriver *driver = bc759x_driver_open(script);
    const unsigned kinds = bc759x_count_before(driver->ledger.kinds, BY_KIND, ROLE_RESET);
    bc759x_wait_ready(driver);
    for (unsigned kind = first, count = 0; kind < kinds; kind += step, count++) {
        reset_between(driver, kind, kinds - 1 - kind, driver->patient || count % 4 == 1);
    }
    bc759x_driver_close(driver);
}

unsigned bc759x_count_resets(const Script *script) {
    (void)script;
    return RESET_SCENARIOS;
}

void bc759x_write_resets(Script *script, unsigned index) {
    play_resets(script, index, RESET_SCENARIOS);
}

bool bc759x_fill_resets(Script *script) {
    if (!bc759x_lacks_any(script, GROUP_BEFORE_RESET) &&
        !bc759x_lacks_any(script, GROUP_AFTER_RESET)) {
        return false;
    }
    play_resets(script, 0, 1);
    return true;
}
