// What the key strobes tell: the frame's timing while no grid moves, and, in a stream that doesn't
// say which keys are closed, that too.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_STROBES_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_STROBES_H

#include "chips/bct72328s/checker/keys.h"

typedef struct {
    Pins pins;
    uint32_t strobe; // the one SG line that is high with every grid high, or 0
    Time strobe_rose;
    Time k_moved[2];
    uint32_t timed_line;
    Time timed_rose;    // 0 if not since the last change of timing
    Time on_periods[4]; // with the display on, by mode; 0 if unmeasured, TIME_NEVER if uneven
} StrobeWatch;

// The pins took these levels at `now`.
void strobes_move(StrobeWatch *watch, ChipState *state, KeyWatch *keys, Pins pins, Time now);

#endif
