// The design, built and measured for each chip and clock that a plan has.
#ifndef BCSIM_RUN_TARGETS_H
#define BCSIM_RUN_TARGETS_H

#include "run/plan.h"

typedef struct {
    const Chip *chip;
    uint32_t clock_hz;
    Build *build;  // NULL: the model alone
    Time frame;    // what `frames` stands for in a scenario
    Time measured; // what generators step through; 0 until one needs it
} Target;

typedef struct {
    Target *items;
    size_t count;
} Targets;

// Gives this shard's jobs their builds and frames. A shard with none still builds the design.
bool targets_prepare(Targets *targets, Plan *plan, const Settings *settings, Error *error);
void targets_free(Targets *targets);

#endif
