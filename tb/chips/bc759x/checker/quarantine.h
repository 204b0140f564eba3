// For a BC7595 stream whose `dig` is the resolved net. There a closed key on a low segment line
// looks like a lit digit, and is known only later, by its scan pulse or its byte on TX. So what is
// judged by the light counts only once no key has shown for a whole key response time.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_QUARANTINE_H
#define BCSIM_CHIPS_BC759X_CHECKER_QUARANTINE_H

#include "chips/bc759x/checker/rules.h"

typedef struct Watch Watch;

typedef struct {
    Time due;
    bool in_use;
    bool muted; // a key has shown lately, and the light is not judged at all
    RuleResult newer[BC759X_RULE_COUNT];
    RuleResult older[BC759X_RULE_COUNT];
    unsigned overlap_frames; // in `newer`
    Time last_overlap;
} Quarantine;

void quarantine_start(Watch *watch);
void quarantine_note_key(Watch *watch);
void quarantine_note_overlap(Watch *watch);
void quarantine_expire(Watch *watch);
void quarantine_finish(Watch *watch);

#endif
