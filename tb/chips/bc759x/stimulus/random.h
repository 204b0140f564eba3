// What a constrained-random scenario may do.
#ifndef BCSIM_CHIPS_BC759X_STIMULUS_RANDOM_H
#define BCSIM_CHIPS_BC759X_STIMULUS_RANDOM_H

#include "sources/random/stimulus.h"

void bc759x_random_start(Script *script);
extern const RandomAction bc759x_random_actions[];

// The default run's share of constrained-random stimulus.
void bc759x_write_random(Script *script, unsigned index);

#endif
