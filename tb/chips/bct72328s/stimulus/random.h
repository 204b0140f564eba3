// What a constrained-random scenario may do.
#ifndef BCSIM_CHIPS_BCT72328S_STIMULUS_RANDOM_H
#define BCSIM_CHIPS_BCT72328S_STIMULUS_RANDOM_H

#include "sources/random/stimulus.h"

void bct72328s_random_start(Script *script);
extern const RandomAction bct72328s_random_actions[];

#endif
