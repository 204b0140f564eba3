#include "chips/bct72328s/stimulus/stimulus.h"

#include "chips/bct72328s/stimulus/random.h"

const Stimulus bct72328s_stimulus = {.random_start = bct72328s_random_start,
                                     .random_actions = bct72328s_random_actions};
