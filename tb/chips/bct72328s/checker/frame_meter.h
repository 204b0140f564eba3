// Measures the design's frame. Two equal periods of a grid with no command between them make one,
// however little else is known.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_FRAME_METER_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_FRAME_METER_H

#include "chips/bct72328s/checker/state.h"

typedef struct {
    Time fell; // 0 before the first pulse
    Time period;
    Time run_start; // of equal periods
    uint64_t run_length;
} BctGridPeriods;

typedef struct {
    BctGridPeriods grids[BCT_GRIDS];
    Time longest;
    // Of the longest run of such frames. A clock that doesn't divide evenly makes single ones
    // jitter.
    Time mean;
    uint64_t mean_of;
} BctFrameMeter;

// A grid fell at `now`. Returns whether `longest` has grown.
bool bct_frame_meter_fall(BctFrameMeter *meter, const BctState *state, unsigned grid, Time now);

#endif
