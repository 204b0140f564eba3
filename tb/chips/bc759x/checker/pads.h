// Checks the levels that an output may never have: X, high on an open drain, and low in the delay.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_PADS_H
#define BCSIM_CHIPS_BC759X_CHECKER_PADS_H

#include "chips/bc759x/checker/context.h"

typedef struct {
    const Bc759xContext *context;
    Time due;
    Pins pins;
    Time suspect_at; // a level is judged once it has outlasted its own moment
    Time milestone;  // the end of the quiet time, and then the last moment for a sign of life
    bool awaiting_life;
    uint32_t early_digits;
    // With no por_n, X at the start may be from before the design's reset.
    bool may_be_unreset;
    Time started_at;
} Bc759xPads;

void bc759x_pads_start(Bc759xPads *pads, Pins pins, bool mid_run);
// Call when an output changes. The segment lines may be left out while all is well and dark.
// True if this ends the X of a design that was not yet reset.
bool bc759x_pads_change(Bc759xPads *pads, Pins before, Pins pins);
// If the chip `may_sleep`, a RESET may have begun the delay again.
void bc759x_pads_expire(Bc759xPads *pads, bool may_sleep);
void bc759x_pads_finish(Bc759xPads *pads);

#endif
