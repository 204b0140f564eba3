// Checks the on-time of a lit LED at each dim level, digit by digit.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_DIMMING_H
#define BCSIM_CHIPS_BC759X_CHECKER_DIMMING_H

#include "chips/bc759x/checker/picture.h"

enum {
    BC759X_DIM_LEVELS = 16
};

typedef struct {
    // The slots that are being averaged, since on-times can jitter by a clock.
    unsigned level;
    unsigned slots;
    Time total;
    // The range of those averages at each level; 0 where there is none.
    Time least[BC759X_DIM_LEVELS];
    Time most[BC759X_DIM_LEVELS];
} Bc759xDigitDimming;

typedef struct {
    const Bc759xContext *context;
    Bc759xDigitDimming digit[MAX_DIGIT_LINES];
} Bc759xDimming;

// `frame` is as measured, or 0.
void bc759x_dimming_check(Bc759xDimming *dimming, const Bc759xRegisters *registers,
                          const Bc759xView *view, Time frame);
void bc759x_dimming_finish(Bc759xDimming *dimming);

#endif
