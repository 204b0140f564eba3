// The rules for what the SG lines carry during each pulse of a grid.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_PICTURE_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_PICTURE_H

#include "chips/bct72328s/checker/state.h"

typedef struct {
    uint32_t grids;    // that are low
    uint32_t segments; // that are high
    Time moved;
    bool judging; // the pulse under way
    Time fell;
    Pattern at_fall;
    Time high_for[SEGMENTS];
    uint32_t right_grids; // in a row,
    Time right_since;     // from this fall on
} PictureWatch;

// The pins took these levels at `now`.
void picture_move(PictureWatch *watch, ChipState *state, Pins pins, Time now);

#endif
