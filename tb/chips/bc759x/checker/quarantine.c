#include "chips/bc759x/checker/quarantine.h"

#include <string.h>

enum {
    // A fault of the scan comes back in frame after frame. A key too brief to be scanned doesn't.
    FAULTY_FRAMES = 3,
    // A key that has just closed is taken to be open for up to three frames.
    KEYLESS_FRAMES = 5
};

void bc759x_quarantine_start(Bc759xQuarantine *quarantine) {
    const Bc759xContext *context = quarantine->context;
    quarantine->due = context->dig_is_net
                          ? bc759x_next_round(context, context->limits->key_response)
                          : TIME_NEVER;
    quarantine->overlaps = quarantine->keyless_overlaps = (Bc759xFrameCount){0};
}

void bc759x_quarantine_mute(Bc759xQuarantine *quarantine) {
    if (!quarantine->muted) {
        memset(quarantine->newer, 0, sizeof quarantine->newer);
        memset(quarantine->older, 0, sizeof quarantine->older);
        quarantine->muted = true;
        quarantine->was_muted = true;
    }
    bc759x_quarantine_start(quarantine);
}

static void count_frame(const Bc759xContext *context, Bc759xFrameCount *count) {
    if (!count->frames || context->now - count->last > context->chip->frame * 4 / 5) {
        count->frames++;
        count->last = context->now;
    }
}

void bc759x_quarantine_note_overlap(Bc759xQuarantine *quarantine, bool may_be_key) {
    count_frame(quarantine->context, &quarantine->overlaps);
    if (!may_be_key) {
        count_frame(quarantine->context, &quarantine->keyless_overlaps);
    }
}

bool bc759x_quarantine_suspects_key(const Bc759xQuarantine *quarantine, bool shows_scan,
                                    bool last) {
    const unsigned overlaps = quarantine->overlaps.frames;
    // The last period can be too short for a fault to come back in.
    if (!overlaps || (last && quarantine->older[BC759X_RULE_ONE_DIGIT].failures)) {
        return false;
    }
    return shows_scan ? overlaps < FAULTY_FRAMES
                      : quarantine->keyless_overlaps.frames < KEYLESS_FRAMES;
}

void bc759x_quarantine_release(Bc759xQuarantine *quarantine) {
    for (unsigned rule = 0; rule < BC759X_RULE_COUNT; rule++) {
        result_merge(&quarantine->context->results[rule], &quarantine->older[rule]);
    }
    memcpy(quarantine->older, quarantine->newer, sizeof quarantine->older);
    memset(quarantine->newer, 0, sizeof quarantine->newer);
    quarantine->muted = false;
    bc759x_quarantine_start(quarantine);
}
