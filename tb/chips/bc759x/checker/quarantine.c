#include <string.h>

#include "chips/bc759x/checker/watch.h"

enum {
    // A fault of the scan comes back in frame after frame. A key too brief to be scanned doesn't.
    FAULTY_FRAMES = 3
};

void quarantine_start(Watch *watch) {
    Quarantine *quarantine = &watch->quarantine;
    quarantine->due = quarantine->in_use ? watch->now + watch->limits->key_response : TIME_NEVER;
    quarantine->overlap_frames = 0;
}

void quarantine_note_key(Watch *watch) {
    Quarantine *quarantine = &watch->quarantine;
    if (!quarantine->in_use) {
        return;
    }
    if (!quarantine->muted) {
        memset(quarantine->newer, 0, sizeof quarantine->newer);
        memset(quarantine->older, 0, sizeof quarantine->older);
        memset(&watch->dimming, 0, sizeof watch->dimming);
        memset(watch->blink.followed, 0, sizeof watch->blink.followed);
        watch->scan.frame = 0;
        scan_restart(watch);
        quarantine->muted = true;
        static const Bc759xRule hindered[] = {RULE_SCAN_RATE, RULE_ONE_DIGIT, RULE_PICTURE};
        for (size_t i = 0; i < COUNT_OF(hindered); i++) {
            result_skip(watch_result(watch, hindered[i]), "a closed key may pull dig low");
        }
    }
    quarantine_start(watch);
}

void quarantine_note_overlap(Watch *watch) {
    Quarantine *quarantine = &watch->quarantine;
    if (!quarantine->overlap_frames ||
        watch->now - quarantine->last_overlap > watch->chip->frame * 4 / 5) {
        quarantine->overlap_frames++;
        quarantine->last_overlap = watch->now;
    }
}

static bool key_may_have_shown(const Watch *watch) {
    const unsigned overlaps = watch->quarantine.overlap_frames;
    if (watch->stream.has_keys) {
        return keys_any(watch->closed_keys);
    }
    // Without the segment lines a held key can't be told from a fault. Its scan pulses pass for
    // extra visits.
    if (!watch->matrix.in_use) {
        const RuleResult *rate = &watch->quarantine.newer[RULE_SCAN_RATE];
        return overlaps || rate->most > watch->limits->most_scan_hz * 1.1;
    }
    return overlaps && overlaps < FAULTY_FRAMES;
}

static void release(Watch *watch, RuleResult *results) {
    for (unsigned rule = 0; rule < BC759X_RULE_COUNT; rule++) {
        result_merge(watch_result(watch, rule), &results[rule]);
    }
    memset(results, 0, sizeof watch->quarantine.older);
}

void quarantine_expire(Watch *watch) {
    Quarantine *quarantine = &watch->quarantine;
    if (key_may_have_shown(watch)) {
        quarantine_note_key(watch);
        return;
    }
    if (quarantine->muted) {
        quarantine->muted = false;
        scan_restart(watch);
    }
    release(watch, quarantine->older);
    memcpy(quarantine->older, quarantine->newer, sizeof quarantine->older);
    memset(quarantine->newer, 0, sizeof quarantine->newer);
    quarantine_start(watch);
}

void quarantine_finish(Watch *watch) {
    // The last period can be too short for a fault to come back in.
    const bool known_fault = watch->quarantine.older[RULE_ONE_DIGIT].failures;
    if (key_may_have_shown(watch) && !known_fault) {
        quarantine_note_key(watch);
    }
    release(watch, watch->quarantine.older);
    release(watch, watch->quarantine.newer);
}
