// Constrained-random scenarios. They hold no expectations: the model and the rules judge them.
#ifndef BCSIM_RANDOM_RANDOM_SCENARIO_H
#define BCSIM_RANDOM_RANDOM_SCENARIO_H

#include "chips/chip.h"

// The same seed and number give the same text on every machine. `beyond_datasheet` adds what only
// the reference must cope with. The caller frees the text, which has no loops.
char *random_scenario(const Chip *chip, uint64_t seed, uint64_t number, bool beyond_datasheet);

#endif
