// The rules for what the SG lines carry during each pulse of a grid.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_PICTURE_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_PICTURE_H

#include "chips/bct72328s/checker/ledger.h"

typedef struct {
    uint32_t grids;    // that are low
    uint32_t segments; // that are high
    bool judging;      // the pulse under way
    Time fell;
    Time moved;
    BctPattern at_fall;
    Time high_for[BCT_SEGMENTS]; // until `moved`, if that is after the fall
    Time right_at[BCT_GRIDS];    // the fall of the last pulse, or 0 if it was wrong
    uint16_t seen[BCT_GRIDS];    // the lines that have had a pulse,
    uint16_t judged[BCT_GRIDS];  // and those whose RAM was known in one
} BctPicture;

// The pins took these levels at `now`.
void bct_picture_move(BctPicture *picture, const BctState *state, BctLedger *ledger, Pins pins,
                      Time now);
// For a stream that starts in mid-run: says how much of the picture it never told.
void bct_picture_explain(const BctPicture *picture, BctLedger *ledger);

#endif
