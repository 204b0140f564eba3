// Sorts what the checker has decoded into bins, and says what would prove each. It knows nothing of
// the generators.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_COLLECTOR_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_COLLECTOR_H

#include "chips/bct72328s/checker/claims.h"
#include "chips/bct72328s/checker/matrix.h"

// A transfer that has ended.
typedef struct {
    const SerialTransfer *transfer;
    const uint16_t *before; // the fields
    const BctState *state;
    const BctMatrix *keys_read; // NULL, but for a read whose every bit was judged
    Time gr1_fell;              // or 0
    Time now;
} BctOutcome;

typedef struct {
    BctClaims claims;
    bool has_started;
    unsigned valid_address;   // the last that was set
    unsigned invalid_address; // 0, or one that data has been sent to since
    // Of the last transfer:
    Time began;
    Time ended;
    BctCutPlace cut;   // BCT_CUT_PLACES if it wasn't
    BctKind kind;      // BCT_KINDS if it was undefined
    unsigned in_force; // before it, one bit a BctInForce
    BctProof written;
} BctCollector;

void bct_collect_power_on(BctCollector *collector, StartState start, Time now);
void bct_collect_transfer(BctCollector *collector, const BctOutcome *outcome);
void bct_collect_sights(BctCollector *collector, const BctState *state, const BctSights *sights);

#endif
