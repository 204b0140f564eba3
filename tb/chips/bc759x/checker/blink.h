// Checks the blink rate, LED by LED, since each may have a phase of its own.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_BLINK_H
#define BCSIM_CHIPS_BC759X_CHECKER_BLINK_H

#include "chips/bc759x/checker/picture.h"

typedef struct {
    Time changed_at;   // or first seen
    Time counted_from; // a change, or 0 before the first
    unsigned changes;  // since then
} Bc759xBlinkingLed;

typedef struct {
    const Bc759xContext *context;
    Time speed_shown; // the time of the last BLINK_SPEED after which an LED has changed
    uint32_t followed[MAX_DIGIT_LINES];
    uint32_t lit[MAX_DIGIT_LINES];
    Bc759xBlinkingLed led[MAX_DIGIT_LINES][MAX_SEGMENT_LINES];
} Bc759xBlink;

void bc759x_blink_check(Bc759xBlink *blink, const Bc759xRegisters *registers,
                        const Bc759xView *view);
void bc759x_blink_lose_sight(Bc759xBlink *blink);

#endif
