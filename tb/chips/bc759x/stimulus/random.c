#include "chips/bc759x/stimulus/random.h"

#include "chips/bc759x/coverage/groups.h"
#include "sources/random/random_scenario.h"
#include "sources/scenario/scenario.h"

void bc759x_random_start(Script *script) {
    if (script->beyond_datasheet && script_one_in(script, 3)) {
        script_add(script, "wait %uus\n", script_roll(script, 296000, 301000));
    } else {
        script_add(script, "wait 331ms\n");
    }
}

static void send_uart_command(Script *script) {
    const Command *command =
        &script->chip->commands[script_roll(script, 0, (unsigned)script->chip->command_count - 1)];
    const unsigned first = script_roll(script, command->first, command->last);
    if (command->most_data == 0) {
        script_add(script, "UART_SEND_0\n");
    } else if (first == 0xF0 && !script_one_in(script, script->beyond_datasheet ? 4 : UINT32_MAX)) {
        script_add(script, "GLOBAL_CTL %u\n",
                   script_one_in(script, 2) ? 0 : script_roll(script, 0, 3));
    } else if (first == 0xF2 && (!script->beyond_datasheet || !script_one_in(script, 4))) {
        script_add(script, "BLINK_SPEED %X\n", script_roll(script, 1, 12));
    } else if (!script->beyond_datasheet && (first == 0xC0 || first == 0xC1)) {
        const Bc759xKind *kind = bc759x_kind_of(bc759x_kinds(script->chip), (uint16_t)(first << 8));
        script_add(script, "send %02X %02X\n", first, script_roll(script, 0, kind->values - 1u));
    } else {
        script_add(script, "send %02X", first);
        script_bytes(script, 1);
    }
}

static void lose_byte(Script *script) {
    script_add(script, "%s", script_one_in(script, 2) ? "send" : "broken");
    script_bytes(script, 1);
    script_add(script, "wait %uus\n",
               script->beyond_datasheet ? script_roll(script, 19000, 23000)
                                        : script_roll(script, 23000, 30000));
}

static void break_frame(Script *script) {
    script_add(script, "broken");
    script_bytes(script, 1);
}

static void change_baud(Script *script) {
    const unsigned most = !script->beyond_datasheet ? 330 : script_one_in(script, 8) ? 900 : 430;
    script_add(script, "baud %u\n", script_roll(script, 9600 - most, 9600 + most));
    if (script_one_in(script, 4)) {
        script_timed(script, "gap", US, 7 * MS);
    } else {
        script_add(script, "gap off\n");
    }
}

static void spike(Script *script) {
    for (unsigned spikes = script_roll(script, 1, 6); spikes > 0; spikes--) {
        script_timed(script, "pulse rx", 300, script_one_in(script, 4) ? 3 * MS : 12 * US);
        script_timed(script, "wait", 500, 200 * US);
    }
}

static void reset_uart_chip(Script *script) {
    script_add(script, "RESET\n");
    bc759x_random_start(script);
}

const RandomAction bc759x_random_actions[] = {
    {send_uart_command, 180, false},
    {random_settle, 40, false},
    {random_pause_briefly, 40, false},
    {random_move_keys, 24, false},
    {random_tap_key, 10, false},
    {random_storm_keys, 2, false},
    {random_change_bounce, 4, false},
    {change_baud, 10, false},
    {lose_byte, 8, false},
    {reset_uart_chip, 1, false},
    {random_cycle_power, 1, false},
    {random_send_any_bytes, 6, true},
    {break_frame, 4, true},
    {spike, 6, true},
    {NULL, 0, false},
};

static Time length_of(const Script *script) {
    const Chip *const chips[] = {script->chip, NULL};
    const ScenarioSource source = {"", script->text.text, script->text.length, NULL, chips, 0};
    ScenarioSetup setup;
    Time length = 0;
    Error error;
    return scenario_check(&source, &setup, &length, &error) ? length : TIME_NEVER;
}

void bc759x_write_random(Script *script, unsigned index) {
    (void)index;
    script->beyond_datasheet = false; // it is the same scenario at both levels
    bc759x_random_start(script);
    while (length_of(script) < 2 * SECOND) {
        random_act(script, 4);
    }
    script_add(script, "wait 16 frames\n");
}
