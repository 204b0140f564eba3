// The rules for when the grids pulse, and for how long.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_GRIDS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_GRIDS_H

#include "chips/bct72328s/checker/ledger.h"

enum {
    BCT_KEPT_FALLS = 16
};

typedef struct {
    Time fell; // 0 before the first pulse
    Time rose;
} BctPulse;

typedef struct {
    uint32_t low; // GR7 is the shared pin in either role
    Time low_since;
    BctPulse pulses[BCT_GRIDS];
    Time next_roll_call;
    Time dark_since;
    Time dark_counted; // towards the rule's checks, until then
    // The falls since the timing became steady, as a ring.
    uint64_t fall_count;
    Time fall_times[BCT_KEPT_FALLS];
    uint8_t fall_grids[BCT_KEPT_FALLS];
    // What passed at the last fall, which a steady scan repeats exactly.
    bool frame_was_right;
    Time right_length;
    Time right_period;
} BctGrids;

// These grids are low from `now` on.
void bct_grids_move(BctGrids *grids, const BctState *state, BctLedger *ledger, uint32_t low,
                    Time now);
// They have been until `now`.
void bct_grids_hold(BctGrids *grids, const BctState *state, BctLedger *ledger, Time now);

#endif
