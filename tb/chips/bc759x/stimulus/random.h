// What a constrained-random scenario may do.
#ifndef BCSIM_CHIPS_BC759X_STIMULUS_RANDOM_H
#define BCSIM_CHIPS_BC759X_STIMULUS_RANDOM_H

#include "sources/random/stimulus.h"

void bc759x_random_start(Script *script);
extern const RandomAction bc759x_random_actions[];

#endif
