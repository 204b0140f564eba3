// Checks the blink rate, LED by LED, since each may have a phase of its own.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_BLINK_H
#define BCSIM_CHIPS_BC759X_CHECKER_BLINK_H

#include "chips/bc759x/checker/picture.h"

typedef struct {
    Time changed_at;   // or first seen
    Time before_that;  // the change before
    Time counted_from; // a change, or 0 before the first
    unsigned changes;  // since then
    Time full;         // its longest on-time
    Time probed_in;    // the on-time whose middle is `probe`
    uint32_t probe;    // the point of the slot at which it is read
    unsigned dark_frames;
    Time last_on;
} Bc759xBlinkingLed;

typedef struct {
    const Bc759xContext *context;
    Time wrapped; // the `wraps_by` after whose command an LED has changed
    uint32_t followed[MAX_DIGIT_LINES];
    uint32_t lit[MAX_DIGIT_LINES];
    Bc759xBlinkingLed led[MAX_DIGIT_LINES][MAX_SEGMENT_LINES];
} Bc759xBlink;

void bc759x_blink_check(Bc759xBlink *blink, const Bc759xRegisters *registers,
                        const Bc759xSlot *slot, const Bc759xView *view);
void bc759x_blink_lose_sight(Bc759xBlink *blink);

#endif
