// Constrained-random scenarios. They hold no expectations: the model and the rules judge them.
#ifndef BCSIM_SOURCES_RANDOM_RANDOM_SCENARIO_H
#define BCSIM_SOURCES_RANDOM_RANDOM_SCENARIO_H

#include "sources/random/script.h"

// The same seed and number give the same text on every machine. `beyond_datasheet` adds what only
// the reference must cope with. The caller frees the text, which has no loops.
char *random_scenario(const Chip *chip, uint64_t seed, uint64_t number, bool beyond_datasheet);

// That many of the chip's actions, by their weights.
void random_act(Script *script, unsigned actions);

// Actions that suit any chip.
void random_settle(Script *script);
void random_pause_briefly(Script *script);
void random_move_keys(Script *script);
void random_tap_key(Script *script);
void random_storm_keys(Script *script);
void random_change_bounce(Script *script);
void random_send_any_bytes(Script *script);
void random_cycle_power(Script *script);

#endif
