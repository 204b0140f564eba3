// For a BC7595 stream whose `dig` is the resolved net. There a closed key on a low segment line
// looks like a lit digit, and is known only later, by its scan pulse or its byte on TX. So what is
// judged by the light counts only once no key has shown for a whole key response time.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_QUARANTINE_H
#define BCSIM_CHIPS_BC759X_CHECKER_QUARANTINE_H

#include "chips/bc759x/checker/context.h"

typedef struct {
    unsigned frames;
    Time last;
} Bc759xFrameCount;

typedef struct {
    const Bc759xContext *context;
    Time due;
    bool muted; // a key has shown lately, and the light is not judged at all
    bool was_muted;
    RuleResult newer[BC759X_RULE_COUNT];
    RuleResult older[BC759X_RULE_COUNT];
    Bc759xFrameCount overlaps;         // in `newer`
    Bc759xFrameCount keyless_overlaps; // those that no key could have made
} Bc759xQuarantine;

void bc759x_quarantine_start(Bc759xQuarantine *quarantine);
// A key has shown: drops the results that are held.
void bc759x_quarantine_mute(Bc759xQuarantine *quarantine);
void bc759x_quarantine_note_overlap(Bc759xQuarantine *quarantine, bool may_be_key);
// Whether the period that ends may have had a key that showed in no other way. If the stream
// `shows_scan`, a key that stayed closed would have.
bool bc759x_quarantine_suspects_key(const Bc759xQuarantine *quarantine, bool shows_scan, bool last);
// Ends a period with no key, and lets the results of the one before it count.
void bc759x_quarantine_release(Bc759xQuarantine *quarantine);

#endif
