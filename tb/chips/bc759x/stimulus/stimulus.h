#ifndef BCSIM_CHIPS_BC759X_STIMULUS_STIMULUS_H
#define BCSIM_CHIPS_BC759X_STIMULUS_STIMULUS_H

#include "sources/random/stimulus.h"

extern const Stimulus bc759x_stimulus;

#endif
