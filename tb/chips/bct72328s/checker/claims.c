#include "chips/bct72328s/checker/claims.h"

static const CoverModel model = {bct_cover_groups, BCT_GROUP_COUNT};

static bool is_complete(BctProof proof) {
    return !(proof.needs | proof.any_bits | proof.all_bits);
}

void bct_claims_hit(BctClaims *claims, BctGroup group, unsigned bin) {
    coverage_hit(claims->coverage, &model, group, bin);
}

// An earlier claim that needs no more than a new one would is hit whenever that is.
static bool has_better(const BctClaims *claims, BctGroup group, unsigned bin, BctProof proof) {
    for (const BctClaim *claim = claims->claims; claim < claims->claims + claims->count; claim++) {
        if (claim->bin == bin && claim->group == group &&
            !((claim->proof.needs & ~proof.needs) | claim->proof.any_bits |
              claim->proof.all_bits)) {
            return true;
        }
    }
    return false;
}

// A proof may never come, so when there is no room the oldest claim gives way.
static BctClaim *make_room(BctClaims *claims) {
    if (claims->count < BCT_MOST_CLAIMS) {
        return &claims->claims[claims->count++];
    }
    BctClaim *oldest = claims->claims;
    for (BctClaim *claim = oldest; claim < claims->claims + claims->count; claim++) {
        oldest = claim->time < oldest->time ? claim : oldest;
    }
    return oldest;
}

void bct_claims_add(BctClaims *claims, BctGroup group, unsigned bin, BctProof proof, Time now) {
    if (is_complete(proof)) {
        bct_claims_hit(claims, group, bin);
    } else if (!coverage_has(claims->coverage, &model, group, bin) &&
               !has_better(claims, group, bin, proof)) {
        *make_room(claims) = (BctClaim){proof, (uint8_t)group, (uint16_t)bin, now};
    }
}

void bct_claims_drop(BctClaims *claims, unsigned needs, uint32_t cells) {
    for (unsigned i = claims->count; i-- > 0;) {
        const BctProof proof = claims->claims[i].proof;
        if (proof.needs & needs || (proof.any_bits | proof.all_bits && cells >> proof.cell & 1)) {
            claims->claims[i] = claims->claims[--claims->count];
        }
    }
}

void bct_claims_take_burst(BctClaims *claims, Time now) {
    for (BctClaim *claim = claims->claims; claim < claims->claims + claims->count; claim++) {
        if (claim->proof.needs & BCT_NEEDS_BURST) {
            claim->proof.needs = (claim->proof.needs & ~BCT_NEEDS_BURST) | BCT_NEEDS_PICTURE;
            claim->time = now;
        }
    }
}

void bct_claims_prove(BctClaims *claims, unsigned needs, const uint8_t *shown, Time made_by) {
    for (unsigned i = claims->count; i-- > 0;) {
        BctClaim *claim = &claims->claims[i];
        BctProof *proof = &claim->proof;
        if (claim->time > made_by) {
            continue;
        }
        const unsigned bits = shown ? shown[proof->cell] : 0;
        proof->needs &= ~needs;
        proof->any_bits = proof->any_bits & bits ? 0 : proof->any_bits;
        proof->all_bits &= ~bits;
        if (is_complete(*proof)) {
            bct_claims_hit(claims, claim->group, claim->bin);
            *claim = claims->claims[--claims->count];
        }
    }
}
