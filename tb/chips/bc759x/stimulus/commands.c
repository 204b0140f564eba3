// The bins of single commands and of pairs. Each scenario takes a share of them, and does what
// needs no blinking first, while a design's blink counter may be wrapping.
#include "chips/bc759x/stimulus/fingers.h"
#include "chips/bc759x/stimulus/generators.h"
#include "chips/bc759x/stimulus/looks.h"
#include "chips/bc759x/stimulus/packer.h"
#include "chips/bc759x/stimulus/proposal.h"
#include "core/checker.h"

#define STEADY_TIME (200 * MILLISECOND) // that is worth filling with steady singles

enum {
    LADDER = 16 // data values that stay together, so that a scenario has every dim level
};

static const Bc759xGroup own_groups[] = {GROUP_OPCODES,       GROUP_VALUES,   GROUP_PAIRS,
                                         GROUP_SAME_REGISTER, GROUP_AFTER_FF, GROUP_CIRCUMSTANCES,
                                         GROUP_CLEAR};

static const Bc759xPass opening_passes[] = {
    {REACH_DIMMING, 0, PASS_WITH_RIDERS, 2, {GROUP_SAME_REGISTER, GROUP_AFTER_FF}},
    {REACH_PICTURE, 0, PASS_WHILE_WRAPPING, 1, {GROUP_VALUES}},
    {REACH_DIMMING, 0, PASS_WHILE_WRAPPING, 1, {GROUP_VALUES}},
};
static const Bc759xPass pair_passes[] = {
    {REACH_BLINKING, DISP_OFF, PASS_WITH_RIDERS, 2, {GROUP_PAIRS, GROUP_CIRCUMSTANCES}},
    {REACH_BLINKING,
     0,
     PASS_WITH_RIDERS,
     4,
     {GROUP_PAIRS, GROUP_CIRCUMSTANCES, GROUP_SAME_REGISTER, GROUP_AFTER_FF}},
    {REACH_BLINKING, BLINK_OFF, PASS_WITH_RIDERS, 1, {GROUP_CIRCUMSTANCES}},
};
static const Bc759xPass steady_singles = {
    REACH_DIMMING, 0, PASS_PLAIN, 2, {GROUP_VALUES, GROUP_OPCODES}};
static const Bc759xPass blinking_singles[] = {
    {REACH_BLINKING, 0, PASS_WITH_RIDERS, 1, {GROUP_OPCODES}},
    {REACH_BLINKING, 0, PASS_WITH_RIDERS, 1, {GROUP_VALUES}},
};
static const Bc759xPass speed_passes[] = {
    {REACH_SPEEDS, 0, PASS_PLAIN, 2, {GROUP_PAIRS, GROUP_OPCODES}},
    {REACH_SPEEDS, DISP_OFF, PASS_PLAIN, 1, {GROUP_PAIRS}},
};

static unsigned share_of(const Bc759xKind *kinds, Bc759xGoal goal) {
    if (goal.group == GROUP_PAIRS) {
        // The pairs that are as far apart in the list of kinds make a chain through all of it.
        const Bc759xDemand pair = bc759x_demand(kinds, goal);
        const unsigned count = bc759x_count_before(kinds, BY_KIND, ROLE_RESET);
        return (unsigned)(pair.last - pair.first + count) % count;
    }
    if (goal.group == GROUP_CLEAR) {
        return 0;
    }
    const bool by_data = goal.group == GROUP_VALUES || goal.group == GROUP_COMMANDS;
    return goal.bin / (by_data ? LADDER : goal.group == GROUP_KEYS ? KEY_CASE_COUNT : 1);
}

static void keep_share(Bc759xDriver *driver, Bc759xGroup group, unsigned index, unsigned count) {
    Bc759xLedger *ledger = &driver->ledger;
    for (unsigned bin = 0; bin < ledger->chip->checker->cover.groups[group].bins; bin++) {
        if (share_of(ledger->kinds, (Bc759xGoal){group, bin}) % count != index) {
            bc759x_ledger_hit(ledger, group, bin);
        }
    }
}

static void begin(Bc759xDriver *driver) {
    bc759x_wait_ready(driver);
    bc759x_send(driver, OP_BLINK_SPEED, bc759x_base_speed(driver));
}

static void pack(Bc759xDriver *driver, const Bc759xPass *passes, size_t count, Bc759xManner usual) {
    for (size_t i = 0; i < count; i++) {
        bc759x_pack(driver, &passes[i], usual);
    }
}

static void stop_blinking(Bc759xDriver *driver) {
    const bc759x_registers_t *state = &driver->ledger.state;
    for (unsigned address = 0; address < state->count; address++) {
        if (state->blink[address] && address < BLINK_BIT_REGISTERS) {
            bc759x_send(driver, OP_BLINK_WT_CLR + address, 0xFF);
        } else if (state->blink[address]) {
            bc759x_send(driver, OP_BLINK_DIG_CTL + address / 8 % 2, 0);
        }
    }
}

static void pack_steady_singles(Bc759xDriver *driver) {
    stop_blinking(driver);
    bc759x_pack(driver, &steady_singles, MANNER_PLAIN);
}

static void pack_blinking_singles(Bc759xDriver *driver) {
    if (driver->patient) {
        // Where dimming gates the segment lines, a digit that blinks whole can't be read dimmed.
        bc759x_send(driver, OP_DIM_CTL, 0);
    }
    pack(driver, blinking_singles, COUNT_OF(blinking_singles), MANNER_PLAIN);
}

// The vendor's libraries send this to both chips, though some of it is past BC7595's table.
static void clear_as_vendor(Bc759xDriver *driver) {
    Bc759xLedger *ledger = &driver->ledger;
    bool wanted = false;
    for (unsigned switches = 0; switches < CLEAR_SETTINGS; switches++) {
        wanted = wanted || bc759x_ledger_wants(ledger, GROUP_CLEAR, switches);
    }
    if (!wanted) {
        return;
    }
    bc759x_wait_until(driver, driver->wrapped_at);
    bc759x_paint(driver);
    bc759x_mix_blinking(driver);
    bc759x_send(driver, OP_DIM_CTL, script_roll(driver->script, 1, 15));
    for (unsigned switches = 0; switches < CLEAR_SETTINGS; switches++) {
        bc759x_send(driver, OP_GLOBAL_CTL, switches);
        ledger->groups = 1u << GROUP_CLEAR;
        for (unsigned i = 0; i < CLEAR_LENGTH; i++) {
            bc759x_send_as(driver, bc759x_clear_command(i), MANNER_PLAIN);
        }
        bc759x_send(driver, OP_BLINK_WT_SET, ledger->state.display[0] & -ledger->state.display[0]);
        bc759x_end_round(driver);
    }
}

// No write may hold up the blinking. On a full picture most kinds can leave every LED as it is.
static void time_speed_while_writing(Bc759xDriver *driver, unsigned speed) {
    const Bc759xLedger *ledger = &driver->ledger;
    const unsigned kinds = bc759x_count_before(ledger->kinds, BY_KIND, ROLE_BLINK_BITS);
    bc759x_send(driver, OP_WRITE_ALL, 0xFF);
    bc759x_mix_blinking(driver);
    bc759x_send(driver, OP_BLINK_SPEED, speed);
    const Time end = driver->now + bc759x_showing_time(driver, bc759x_slots_to_time(driver, true));
    while (driver->now < end) {
        const unsigned kind = script_roll(driver->script, 0, kinds - 1);
        uint16_t command = bc759x_numbered(ledger->kinds, BY_KIND, kind, bc759x_filler(driver));
        const unsigned opcode = ledger->kinds[kind].first;
        if (opcode == OP_DECODE_WT || opcode == OP_DECODE_EXT) {
            command = bc759x_command(command >> 8, 8);
        } else if (opcode != OP_SEG_ON) {
            command |= 0xFF;
        }
        if (opcode != OP_SEG_OFF) {
            bc759x_send_as(driver, command, MANNER_PLAIN);
            bc759x_wait(driver, MICROSECOND); // in which keys can move
        }
    }
}

// The listed speeds that the pairs have not reached, but for the slow ones, which longer
// scenarios time. The seed picks one more.
static void time_speeds(Bc759xDriver *driver, bool one_more) {
    enum {
        IN_TRAFFIC = 32,
        SLOW = 50
    };
    const unsigned picked = one_more ? script_roll(driver->script, 9, 20) : 0;
    for (unsigned speed = driver->ledger.state.blink_speed + 1; speed < SLOW; speed++) {
        if (!bc759x_take_speed(driver, speed) && speed != picked) {
            continue;
        }
        if (speed == picked || speed == IN_TRAFFIC) {
            time_speed_while_writing(driver, speed);
        } else {
            bc759x_mix_blinking(driver);
            bc759x_time_speed(driver, speed, false);
        }
    }
}

// Two chains of pairs each, so that the blink speed has to rise only a few times.
unsigned bc759x_count_commands(const Script *script) {
    return (bc759x_count_before(bc759x_kinds(script->chip), BY_KIND, ROLE_RESET) + 1) / 2;
}

void bc759x_write_commands(Script *script, unsigned index) {
    static const Bc759xManner hosts[] = {MANNER_PLAIN, MANNER_FAST, MANNER_PLAIN, MANNER_SLOW};
    const unsigned count = bc759x_count_commands(script);
    Bc759xDriver *driver = bc759x_driver_open(script);
    for (size_t i = 0; i < COUNT_OF(own_groups); i++) {
        keep_share(driver, own_groups[i], index, count);
    }
    keep_share(driver, GROUP_KEYS, index, count - COLUMN_PARTS);
    keep_share(driver, GROUP_SPEEDS, index, count);
    begin(driver);
    // The last few scenarios leave the keys alone at first, and keep their key work for the end.
    const bool rests = index + COLUMN_PARTS >= count;
    if (rests) {
        bc759x_press_after_rest(driver, count - 1 - index);
    } else {
        bc759x_walk_keys(driver, index);
    }
    pack(driver, opening_passes, COUNT_OF(opening_passes), hosts[index % COUNT_OF(hosts)]);
    if (rests) {
        pack_blinking_singles(driver);
        if (driver->now + STEADY_TIME < driver->keys_needed_until) {
            pack_steady_singles(driver);
        }
    }
    bc759x_work_keys(driver, NULL);
    pack(driver, pair_passes, COUNT_OF(pair_passes), MANNER_PLAIN);
    if (!rests) {
        bc759x_work_keys(driver, index % 6 == 1 ? bc759x_row_of_keys : bc759x_lone_keys);
        pack_blinking_singles(driver);
        clear_as_vendor(driver);
        bc759x_work_keys(driver, NULL);
    }
    pack(driver, speed_passes, COUNT_OF(speed_passes), MANNER_PLAIN);
    if (rests) {
        bc759x_walk_keys(driver, index);
    } else {
        bc759x_work_keys(driver, bc759x_lone_keys);
    }
    time_speeds(driver, index == 0);
    pack_steady_singles(driver);
    bc759x_time_levels(driver);
    bc759x_finish_walk(driver);
    bc759x_driver_close(driver);
}

static bool lacks_busy_tx(const Script *script, Bc759xGroup group) {
    for (unsigned bin = 0; bin < script->chip->checker->cover.groups[group].bins; bin++) {
        if (bc759x_lacks(script, group, bin, 1) &&
            bc759x_demand(bc759x_kinds(script->chip), (Bc759xGoal){group, bin}).busy_tx) {
            return true;
        }
    }
    return false;
}

bool bc759x_fill_commands(Script *script) {
    bool lacking = false;
    for (size_t i = 0; i < COUNT_OF(own_groups); i++) {
        lacking = lacking || bc759x_lacks_any(script, own_groups[i]);
    }
    if (!lacking) {
        return false;
    }
    Bc759xDriver *driver = bc759x_driver_open(script);
    begin(driver);
    pack_steady_singles(driver);
    pack_blinking_singles(driver);
    clear_as_vendor(driver);
    if (lacks_busy_tx(script, GROUP_PAIRS) || lacks_busy_tx(script, GROUP_CIRCUMSTANCES)) {
        bc759x_wait_until(driver, driver->wrapped_at - 2 * driver->limits->key_response);
        bc759x_work_keys(driver, bc759x_churn_keys);
        driver->busy_until = TIME_NEVER;
    }
    bc759x_paint(driver);
    pack(driver, pair_passes, COUNT_OF(pair_passes), MANNER_PLAIN);
    pack(driver, speed_passes, COUNT_OF(speed_passes), MANNER_PLAIN);
    bc759x_time_levels(driver);
    bc759x_driver_close(driver);
    return true;
}

unsigned bc759x_count_all_commands(const Script *script) {
    enum {
        COMMANDS_EACH = 800
    };
    return script->chip->checker->cover.groups[GROUP_COMMANDS].bins / COMMANDS_EACH;
}

static void pack_all_commands(Bc759xDriver *driver) {
    begin(driver);
    bc759x_paint(driver);
    bc759x_pack(driver, &(Bc759xPass){REACH_DIMMING, 0, PASS_PLAIN, 1, {GROUP_COMMANDS}},
                MANNER_PLAIN);
    bc759x_time_levels(driver);
    bc759x_send(driver, OP_DIM_CTL, 0);
    bc759x_pack(driver, &(Bc759xPass){REACH_BLINKING, 0, PASS_PLAIN, 1, {GROUP_COMMANDS}},
                MANNER_PLAIN);
    bc759x_driver_close(driver);
}

void bc759x_write_all_commands(Script *script, unsigned index) {
    Bc759xDriver *driver = bc759x_driver_open(script);
    keep_share(driver, GROUP_COMMANDS, index, bc759x_count_all_commands(script));
    pack_all_commands(driver);
}

bool bc759x_fill_all_commands(Script *script) {
    if (!bc759x_lacks_any(script, GROUP_COMMANDS)) {
        return false;
    }
    pack_all_commands(bc759x_driver_open(script));
    return true;
}
