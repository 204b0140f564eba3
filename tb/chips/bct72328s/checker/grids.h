// The rules for when the grids pulse, and for how long.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_GRIDS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_GRIDS_H

#include "chips/bct72328s/checker/state.h"

typedef struct {
    Time fell; // 0 before the first pulse
    Time rose;
    Time period;
} GridPulse;

typedef struct {
    uint32_t low; // GR7 is the shared pin in either role
    Time low_since;
    GridPulse pulses[GRIDS];
    Time measured_frame; // the longest
    Time next_roll_call;
    Time dark_since;
    // The last falls since the timing became steady, the newest first.
    unsigned fall_count;
    Time fall_times[GRIDS + 1];
    uint8_t fall_grids[GRIDS + 1];
} GridWatch;

// The pins took these levels at `now`.
void grids_move(GridWatch *watch, ChipState *state, Pins pins, Time now);
// They have kept them until `now`.
void grids_hold(GridWatch *watch, ChipState *state, Time now);

#endif
