#include "sources/random/random_scenario.h"

#include <inttypes.h>

#include "sources/random/stimulus.h"

enum {
    ACTIONS = 160
};

// Long enough for the rules to have judged what went before.
void random_settle(Script *script) {
    script_add(script, "wait %u frames\n", script_roll(script, 3, 9));
}

void random_pause_briefly(Script *script) {
    script_timed(script, "wait", 100, 30 * MS);
}

void random_move_keys(Script *script) {
    script_add(script, "%s", script_one_in(script, 2) ? "press" : "release");
    const unsigned first = script_roll(script, 0, script->keys - 1);
    if (script_one_in(script, 4)) {
        script_add(script, " %u..%u", first, script_roll(script, first, script->keys - 1));
    } else {
        script_add(script, " %u", first);
    }
    script_add(script, "\n");
}

void random_tap_key(Script *script) {
    const unsigned key = script_roll(script, 0, script->keys - 1);
    script_add(script, "press %u\n", key);
    script_timed(script, "wait", 500 * US, 200 * MS);
    script_add(script, "release %u\n", key);
}

void random_storm_keys(Script *script) {
    for (unsigned waves = script_roll(script, 1, 8); waves > 0; waves--) {
        script_add(script, "%s all\n", waves % 2 ? "release" : "press");
        script_timed(script, "wait", 2 * MS, 25 * MS);
    }
}

void random_change_bounce(Script *script) {
    if (script_one_in(script, 3)) {
        script_timed(script, "bounce", 100 * US, 3 * MS);
    } else {
        script_add(script, "bounce off\n");
    }
}

void random_send_any_bytes(Script *script) {
    script_add(script, "send");
    script_bytes(script, script_roll(script, 1, 4));
}

void random_cycle_power(Script *script) {
    if (script->beyond_datasheet && script_one_in(script, 2)) {
        script_timed(script, "pulse por_n", 50, MS);
    } else {
        script_add(script, "power cycle\n");
    }
    script->chip->stimulus->random_start(script);
}

static void act_once(Script *script, const RandomAction *actions) {
    const RandomAction *chosen = actions;
    unsigned total = 0;
    const RandomAction *action = actions;
    do {
        if (script->beyond_datasheet || !action->beyond_datasheet) {
            total += action->weight;
            chosen = script_roll(script, 1, total) <= action->weight ? action : chosen;
        }
    } while ((++action)->write);
    chosen->write(script);
}

void random_act(Script *script, unsigned actions) {
    while (actions-- > 0) {
        act_once(script, script->chip->stimulus->random_actions);
    }
}

char *random_scenario(const Chip *chip, uint64_t seed, uint64_t number, bool beyond_datasheet) {
    Script script = script_begin(chip, seed, number);
    script.beyond_datasheet = beyond_datasheet;
    script_add(&script, "# Random scenario %" PRIu64 " of seed %" PRIu64 ".\nchip %s\n%s", number,
               seed, chip->name, beyond_datasheet ? "reference-only\n" : "");
    // Where columns can fight, a design may rely on the diodes.
    if ((beyond_datasheet || !chip->keys.can_contend) && script_one_in(&script, 4)) {
        script_add(&script, "diodes none\n");
    }
    if (script_one_in(&script, 4)) {
        script_add(&script, "normally-closed %u\n", script_roll(&script, 0, script.keys - 1));
    }
    chip->stimulus->random_start(&script);
    random_act(&script, ACTIONS);
    script_add(&script, "wait 16 frames\n");
    return script.text.text;
}
