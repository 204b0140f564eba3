// The levels that an output may never have: X, high on an open drain, and low in the delay.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_PADS_H
#define BCSIM_CHIPS_BC759X_CHECKER_PADS_H

#include "chips/bc759x/checker/rules.h"

typedef struct Watch Watch;

typedef struct {
    Time due;
    Time suspect_at; // a level is judged once it has outlasted its own moment
    Time milestone;  // the end of the quiet time, and then the last moment for a sign of life
    bool awaiting_life;
    uint32_t early_digits;
} PadWatch;

void pads_start(Watch *watch, bool mid_run);
// Call after the outputs `changed`.
void pads_change(Watch *watch, uint32_t changed);
void pads_expire(Watch *watch);

#endif
