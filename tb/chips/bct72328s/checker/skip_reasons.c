#include "chips/bct72328s/checker/skip_reasons.h"

#include "chips/bct72328s/checker/matrix.h"

// What the host has to do for each rule.
static const char *const wanted[BCT_RULE_COUNT] = {
    [BCT_DEFAULTS] = "commands replace the defaults before they show",
    [BCT_DISPLAY_ON] = "the display is never known to be on for three frames",
    [BCT_DISPLAY_OFF] = "the display is never known to be off for three frames",
    [BCT_ONE_GRID] = "no grid pulses",
    [BCT_FRAME] = "the display is never lit for four frames with the same settings",
    [BCT_FRAME_OFF] = "no blank SG line is strobed with the display both on and off",
    [BCT_PULSE_WIDTH] = "no width is set and then shown for four frames",
    [BCT_PICTURE] = "no LED is known to be lit: that takes a write command, data and two frames",
    [BCT_TRANSPOSITION] = "no picture is shown that the other panel would show differently",
    [BCT_MODE_SEGMENTS] = "no RAM bit beyond a known mode is set",
    [BCT_NEW_MODE] = "the mode never changes with the display on and then left off",
    [BCT_SAME_MODE] = "the mode is never repeated with the display on",
    [BCT_ADDRESS_INCREMENT] = "no burst to rising addresses is shown",
    [BCT_ADDRESS_FIXED] = "no burst to a fixed address is shown",
    [BCT_ADDRESS_LIMIT] = "no data goes to address 0E or 0F while a known picture is shown",
    [BCT_ABORTED_BYTE] = "no byte is cut off while a known picture is shown",
    [BCT_SERIAL_TIMING] = "no transfer is seen to be at the AC limits",
    [BCT_KEY_DATA] = "no key is read four frames after it closed, with the scan known to be on",
    [BCT_NO_DEBOUNCE] = "no two keys of a strobe take turns",
    [BCT_KEY_SCAN_STOP] = "no key changes between two reads while the scan is stopped",
    [BCT_KEY_SCAN_OFF] = "no key closes and is read while the display is off",
    [BCT_DOUT_EDGE] = "DOUT never moves in a read",
    [BCT_DOUT_RELEASE] = "DOUT is never low as STB rises",
    [BCT_DOUT_OPEN_DRAIN] = "DOUT is never released from low",
    [BCT_NO_X] = "no output moves after reset",
};

typedef struct {
    bool keys;
    bool dout;
    bool segments;
} Needs;

static Needs needs_of(BctRule rule) {
    return (Needs){.keys = rule >= BCT_KEY_DATA && rule <= BCT_KEY_SCAN_OFF,
                   .dout = rule >= BCT_KEY_DATA && rule <= BCT_DOUT_OPEN_DRAIN,
                   .segments =
                       (rule >= BCT_PICTURE && rule <= BCT_SERIAL_TIMING && rule != BCT_NEW_MODE) ||
                       rule == BCT_FRAME_OFF};
}

static const char *missing_pins(BctRule rule, const StreamInfo *stream) {
    const uint32_t absent = ~stream->present;
    const Needs needs = needs_of(rule);
    if (needs.dout && absent & BCT72328S_DOUT) {
        return "no dout in the trace";
    }
    if ((rule == BCT_DOUT_RELEASE || rule == BCT_DOUT_OPEN_DRAIN) &&
        stream_joins(stream, BCT72328S_DIN | BCT72328S_DOUT)) {
        return "din and dout are one wire, which the host drives too";
    }
    if (rule == BCT_DOUT_OPEN_DRAIN) {
        return stream->shows_high_z ? NULL : "no high-Z in the trace";
    }
    if (rule != BCT_ONE_GRID && absent & BCT_HOST_PINS) {
        return "the trace lacks stb, clk or din";
    }
    if (rule == BCT_NO_DEBOUNCE && !stream->has_keys) {
        return "the trace doesn't show keys between strobes";
    }
    if (needs.keys && !stream->has_keys &&
        (!(stream->present & BCT72328S_K) || !bct_shows_strobes(stream->present))) {
        return "the trace lacks k or sg pins";
    }
    if (needs.keys && !stream->has_keys && !(stream->present & BCT_GRID_PINS)) {
        return "the trace has no grid pin to measure the frame by";
    }
    if (!needs.dout && absent & BCT_GRID_PINS) {
        return "the trace lacks grid pins";
    }
    if (needs.segments && absent & BCT72328S_SG) {
        return "the trace lacks sg pins";
    }
    return rule == BCT_DEFAULTS && absent & BCT72328S_POR_N ? "no por_n in the trace" : NULL;
}

static const char *unreadable_pins(BctRule rule, const BctState *state, uint32_t undersampled) {
    const Needs needs = needs_of(rule);
    const uint32_t used = (needs.dout ? BCT72328S_DOUT : BCT_GRID_PINS) |
                          (needs.segments || needs.keys ? BCT72328S_SG : 0) |
                          (needs.keys ? BCT72328S_K : 0);
    const uint32_t lost = used & state->stream->present & ~state->readable;
    if (lost & undersampled) {
        return "a pin that it needs is sampled too slowly";
    }
    if (lost & BCT72328S_DOUT) {
        return "dout never reads high: has it a pull-up?";
    }
    if (lost & BCT_GRID_PINS) {
        return "no grid ever reads high: have they pull-ups?";
    }
    return lost ? "no sg pin ever reads low: have they pull-downs?" : NULL;
}

static const char *reason(BctRule rule, const BctState *state, uint32_t undersampled,
                          const char *garbled) {
    if (rule == BCT_NO_X) {
        return stream_x_skip_reason(state->stream);
    }
    const char *why = missing_pins(rule, state->stream);
    if (!why && rule != BCT_ONE_GRID) {
        why = garbled;
    }
    if (!why) {
        why = unreadable_pins(rule, state, undersampled);
    }
    if (!why && (rule == BCT_FRAME || rule == BCT_PULSE_WIDTH) && !state->grid_count) {
        why = "the mode is unknown";
    }
    return why;
}

void bct_give_skip_reasons(RuleResult *results, const BctState *state, uint32_t undersampled,
                           const char *garbled) {
    for (BctRule rule = 0; rule < BCT_RULE_COUNT; rule++) {
        const char *why = reason(rule, state, undersampled, garbled);
        if (!results[rule].checks && (why || !results[rule].skip_reason[0])) {
            result_skip(&results[rule], "%s", why ? why : wanted[rule]);
        }
    }
    RuleResult *picture = &results[BCT_PICTURE];
    if (picture->checks && !picture->skip_reason[0] && ~state->stream->present & BCT_SCAN_PINS) {
        result_skip(picture, "LEDs whose sg or grid pin the trace lacks weren't judged");
    }
    if (results[BCT_KEY_DATA].checks && ~state->stream->present & (BCT72328S_K | BCT72328S_SG)) {
        result_skip(&results[BCT_KEY_DATA],
                    "keys whose k or sg pin the trace lacks weren't judged");
    }
}
