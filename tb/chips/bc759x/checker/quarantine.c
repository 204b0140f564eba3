#include "chips/bc759x/checker/quarantine.h"

#include <string.h>

enum {
    // A fault of the scan comes back in frame after frame. A key too brief to be scanned doesn't.
    FAULTY_FRAMES = 3
};

void bc759x_quarantine_start(Bc759xQuarantine *quarantine) {
    const Bc759xContext *context = quarantine->context;
    quarantine->due =
        context->dig_is_net ? context->now + context->limits->key_response : TIME_NEVER;
    quarantine->overlap_frames = 0;
}

void bc759x_quarantine_mute(Bc759xQuarantine *quarantine) {
    static const Bc759xRule hindered[] = {BC759X_RULE_SCAN_RATE, BC759X_RULE_ONE_DIGIT,
                                          BC759X_RULE_PICTURE};
    if (!quarantine->muted) {
        memset(quarantine->newer, 0, sizeof quarantine->newer);
        memset(quarantine->older, 0, sizeof quarantine->older);
        quarantine->muted = true;
        for (size_t i = 0; i < COUNT_OF(hindered); i++) {
            result_skip(&quarantine->context->results[hindered[i]],
                        "a closed key may pull dig low");
        }
    }
    bc759x_quarantine_start(quarantine);
}

void bc759x_quarantine_note_overlap(Bc759xQuarantine *quarantine) {
    const Bc759xContext *context = quarantine->context;
    if (!quarantine->overlap_frames ||
        context->now - quarantine->last_overlap > context->chip->frame * 4 / 5) {
        quarantine->overlap_frames++;
        quarantine->last_overlap = context->now;
    }
}

bool bc759x_quarantine_suspects_key(const Bc759xQuarantine *quarantine, KeySet closed, bool last) {
    const Bc759xContext *context = quarantine->context;
    const unsigned overlaps = quarantine->overlap_frames;
    // The last period can be too short for a fault to come back in.
    if (last && quarantine->older[BC759X_RULE_ONE_DIGIT].failures) {
        return false;
    }
    if (context->stream.has_keys) {
        return keys_any(closed);
    }
    // Without the matrix a held key can't be told from a fault. Its scan pulses pass for extra
    // slots.
    const uint32_t rows = ((1u << context->chip->digits) - 1) << BC759X_DIG_SHIFT;
    if (!bc759x_has_pins(context, context->segment_pins | rows)) {
        const RuleResult *rate = &quarantine->newer[BC759X_RULE_SCAN_RATE];
        return overlaps || rate->most > context->limits->most_scan_hz * 1.1;
    }
    return overlaps && overlaps < FAULTY_FRAMES;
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
