// The rule for the frame's timing while no grid moves, which only the key strobes show.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_DARK_FRAME_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_DARK_FRAME_H

#include "chips/bct72328s/checker/ledger.h"

typedef struct {
    uint32_t line; // that is being timed
    Time rose;     // 0 if not since the last change of timing
    // With the display on: 0 if unmeasured, TIME_NEVER if uneven.
    Time on_periods[BCT_MODES];
} BctDarkFrame;

// These SG lines rose at `now`.
void bct_dark_frame_rise(BctDarkFrame *frame, const BctState *state, BctLedger *ledger,
                         uint32_t risen, Time now);

#endif
