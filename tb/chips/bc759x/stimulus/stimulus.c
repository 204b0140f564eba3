#include "chips/bc759x/stimulus/stimulus.h"

#include "chips/bc759x/stimulus/random.h"

const Stimulus bc759x_stimulus = {.random_start = bc759x_random_start,
                                  .random_actions = bc759x_random_actions};
