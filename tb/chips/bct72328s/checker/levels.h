// Which of a stream's outputs have levels that mean something, and the rule that none is X.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_LEVELS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_LEVELS_H

#include "chips/bct72328s/checker/ledger.h"

typedef struct {
    uint32_t outputs; // that the stream has
    // Outputs that have never been at rest. In two states a released line may read either way, and
    // with no por_n the design's reset may be still to come.
    uint32_t doubted;
    uint32_t defined; // outputs that have no excuse to be X
    uint32_t were_x;
} BctLevels;

BctLevels bct_levels_start(const CheckerSetup *setup, bool was_reset);
// Needed only while some output is doubted or not yet defined.
void bct_levels_move(BctLevels *levels, Pins pins);
// The design is surely out of reset, or has had all the time that there is.
void bct_levels_wake(BctLevels *levels, const StreamInfo *stream);
// The pins of `sample` have lasted until `now`.
void bct_levels_hold(const BctLevels *levels, const BctState *state, BctLedger *ledger,
                     const SerialDecoder *serial, const Sample *sample, Time now);

#endif
