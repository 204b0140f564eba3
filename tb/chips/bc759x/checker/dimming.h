// The on-time of a lit LED at each dim level, digit by digit.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_DIMMING_H
#define BCSIM_CHIPS_BC759X_CHECKER_DIMMING_H

#include "chips/bc759x/checker/scan.h"

enum {
    DIM_LEVELS = 16
};

typedef struct {
    // The visits that are being averaged, since on-times can jitter by a clock.
    unsigned level;
    unsigned visits;
    Time total;
    // The range of those averages at each level; 0 where there is none.
    Time least[DIM_LEVELS];
    Time most[DIM_LEVELS];
} DigitDimming;

typedef struct {
    DigitDimming digit[MAX_DIGIT_LINES];
} DimmingWatch;

void dimming_measure(Watch *watch, const Visit *visit, Time on_time);
void dimming_finish(Watch *watch);

#endif
