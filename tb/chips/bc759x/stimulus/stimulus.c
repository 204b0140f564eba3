#include "chips/bc759x/stimulus/stimulus.h"

#include "chips/bc759x/stimulus/generators.h"
#include "chips/bc759x/stimulus/random.h"

// Its bins are hit during other scenarios, and it only fills holes.
static unsigned none(const Script *script) {
    (void)script;
    return 0;
}

static unsigned one(const Script *script) {
    (void)script;
    return 1;
}

static const Generator generators[] = {
    {"commands", EFFORT_DEFAULT, bc759x_count_commands, bc759x_write_commands, bc759x_fill_commands,
     10 * SECOND},
    {"keys", EFFORT_DEFAULT, one, bc759x_write_keys, bc759x_fill_keys, 0},
    {"link", EFFORT_DEFAULT, one, bc759x_write_link, NULL, 0},
    {"start", EFFORT_DEFAULT, bc759x_count_starts, bc759x_write_start, bc759x_fill_start, 0},
    {"resets", EFFORT_DEFAULT, bc759x_count_resets, bc759x_write_resets, bc759x_fill_resets, 0},
    {"phases", EFFORT_DEFAULT, bc759x_count_phases, bc759x_write_phases, bc759x_fill_phases, 0},
    {"speeds", EFFORT_DEFAULT, none, NULL, bc759x_fill_speeds, 0},
    {"mix", EFFORT_DEFAULT, one, bc759x_write_random, NULL, 0},
    {"quiet", EFFORT_DEFAULT, one, bc759x_write_quiet, NULL, 0},
    {"all-commands", EFFORT_THOROUGH, bc759x_count_all_commands, bc759x_write_all_commands,
     bc759x_fill_all_commands, 10 * SECOND},
    {"all-speeds", EFFORT_THOROUGH, bc759x_count_all_speeds, bc759x_write_all_speeds,
     bc759x_fill_all_speeds, 0},
    {"long-quiet", EFFORT_THOROUGH, bc759x_count_long_quiet, bc759x_write_long_quiet, NULL, 0},
};

const Stimulus bc759x_stimulus = {bc759x_random_start, bc759x_random_actions, generators,
                                  COUNT_OF(generators)};
