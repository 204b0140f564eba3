#ifndef BCSIM_CHIPS_BCT72328S_STIMULUS_STIMULUS_H
#define BCSIM_CHIPS_BCT72328S_STIMULUS_STIMULUS_H

#include "sources/random/stimulus.h"

extern const Stimulus bct72328s_stimulus;

#endif
