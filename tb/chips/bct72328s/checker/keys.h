// The rules for the key data that the host reads.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_KEYS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_KEYS_H

#include "chips/bct72328s/checker/ledger.h"
#include "chips/bct72328s/checker/matrix.h"

// Each mask has one bit a key.
typedef struct {
    Time empty_read[BCT_STROBES]; // the start of the last read that wrongly showed both keys open
    uint32_t missed;              // read as open while closed, but too soon to blame the chip
    uint32_t proven;              // read as closed
    // What was first read, and when, since the scan stopped at `stopped`.
    Time stopped;
    uint32_t frozen_known;
    Pins frozen;
    Time frozen_at[BCT_KEYS];
} BctKeys;

// Judges a read that is over. Only then does a capture show that it has all the clocks.
void bct_keys_read(BctKeys *keys, const BctState *state, BctLedger *ledger, const BctMatrix *matrix,
                   const SerialDecoder *serial);
// For a recorded trace: withdraws the pass of a host that never gave some key its time.
void bct_keys_explain(const BctKeys *keys, BctLedger *ledger);

#endif
