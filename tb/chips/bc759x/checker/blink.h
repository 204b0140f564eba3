// The blink rate, LED by LED, since each may have a phase of its own.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_BLINK_H
#define BCSIM_CHIPS_BC759X_CHECKER_BLINK_H

#include "chips/bc759x/checker/scan.h"

typedef struct {
    Time changed_at;   // or first seen
    Time counted_from; // a change, or 0 before the first
    unsigned changes;  // since then
} BlinkingLed;

typedef struct {
    uint32_t followed[MAX_DIGIT_LINES];
    uint32_t shown[MAX_DIGIT_LINES];
    BlinkingLed led[MAX_DIGIT_LINES][MAX_SEGMENT_LINES];
} BlinkWatch;

// One frame of a digit: the lines that must blink, and those that are lit.
void blink_observe(Watch *watch, unsigned digit, Time time, uint32_t blinking, uint32_t shown);
void blink_lose_sight(Watch *watch, unsigned digit);

#endif
