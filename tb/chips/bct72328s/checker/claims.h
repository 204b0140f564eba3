// Bins that wait for proof. A claim is hit once the checks have seen all that it needs, and dropped
// if a transfer overwrites any of that first.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_CLAIMS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_CLAIMS_H

#include "chips/bct72328s/checker/ledger.h"
#include "chips/bct72328s/coverage/groups.h"

enum {
    BCT_NEEDS_PICTURE = 1 << BCT_SAW_PICTURE, // with all of the RAM known
    BCT_NEEDS_DISPLAY = 1 << BCT_SAW_DISPLAY,
    BCT_NEEDS_WIDTH = 1 << BCT_SAW_WIDTH,
    BCT_NEEDS_SCAN = 1 << BCT_SAW_SCAN,
    BCT_NEEDS_MODE = 1 << BCT_SIGHTS,      // a picture that any other mode would show differently
    BCT_NEEDS_BURST = BCT_NEEDS_MODE << 1, // to show the address mode; then it needs the picture
    BCT_MOST_CLAIMS = 256
};

typedef struct {
    uint8_t needs;
    uint8_t cell;
    uint8_t any_bits; // of the cell: one of these has to be shown,
    uint8_t all_bits; // and each of these
} BctProof;

typedef struct {
    BctProof proof;
    uint8_t group;
    uint16_t bin;
    Time time;
} BctClaim;

typedef struct {
    Coverage *coverage;
    unsigned count;
    BctClaim claims[BCT_MOST_CLAIMS];
} BctClaims;

void bct_claims_hit(BctClaims *claims, BctGroup group, unsigned bin);
// The proof must come from after `now`.
void bct_claims_add(BctClaims *claims, BctGroup group, unsigned bin, BctProof proof, Time now);
// Drops those that still wait for one of `needs`, or for one of the cells.
void bct_claims_drop(BctClaims *claims, unsigned needs, uint32_t cells);
void bct_claims_take_burst(BctClaims *claims, Time now);
// `needs` are met for the claims made by `made_by`, and `shown` has the bits of each cell, if any.
void bct_claims_prove(BctClaims *claims, unsigned needs, const uint8_t *shown, Time made_by);

#endif
