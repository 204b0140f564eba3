#include "chips/bct72328s/checker/keys.h"

enum {
    REPLY_BITS = 24,
    FRAMES_TO_READ = 4
};

#define ALL_KEYS ((1u << MATRIX_KEYS) - 1)

void keys_observe(KeyWatch *watch, unsigned key, bool is_known, bool is_closed, Time now) {
    const uint32_t bit = 1u << key;
    const uint32_t known = is_known ? bit : 0;
    const uint32_t closed = is_closed ? bit : 0;
    if ((watch->known & bit) != known || (watch->closed & bit) != closed) {
        watch->known = (watch->known & ~bit) | known;
        watch->closed = (watch->closed & ~bit) | closed;
        watch->changed[key] = now;
    }
}

void keys_follow(KeyWatch *watch, const Sample *sample) {
    const uint32_t closed = (uint32_t)sample->keys.words[0];
    const uint32_t before = watch->closed;
    for (uint32_t keys = ((closed ^ watch->closed) | ~watch->known) & ALL_KEYS; keys;
         keys &= keys - 1) {
        const unsigned key = __builtin_ctz(keys);
        if (!(before >> key / 2 * 2 & 3)) {
            watch->both_open[key / 2] = sample->time;
        }
        keys_observe(watch, key, true, closed >> key & 1, sample->time);
    }
}

static void tell_key(KeyWatch *watch, unsigned key, bool is_closed, const Sample *sample) {
    if ((watch->reported >> key & 1) == is_closed) {
        return;
    }
    watch->reported ^= 1u << key;
    if (watch->listener.hear) {
        const Label text = format_label("key %u %s", key, is_closed ? "pressed" : "released");
        watch->listener.hear(watch->listener.context, &(Event){.kind = EVENT_KEY,
                                                               .start = sample->time,
                                                               .time = sample->time,
                                                               .value = key,
                                                               .line = sample->line,
                                                               .text = text.text});
    }
}

// A chip may copy its key RAM as soon as STB falls, so the time runs until then.
static bool has_had_time(const ChipState *state, const Transfer *read, Time since) {
    return read->start >= since + FRAMES_TO_READ * state->frame + state->frame / 32;
}

static Label key_label(unsigned key) {
    return format_label("key %u (KS%u, K%u)", key, key / 2 + 1, key % 2 + 1);
}

static void judge_scanning(const KeyWatch *watch, ChipState *state, const Transfer *read,
                           unsigned key, char level, Time now) {
    const Field *scan = &state->fields[FIELD_KEY_SCAN];
    const Time changed = watch->changed[key];
    const bool is_closed = watch->closed >> key & 1;
    if (!((watch->known & ~watch->being_sampled) >> key & 1) ||
        !has_had_time(state, read, changed) || !has_had_time(state, read, scan->changed)) {
        return;
    }
    const bool changed_in_the_dark = state_is(state, FIELD_DISPLAY, SURELY_NOT) &&
                                     changed > state->fields[FIELD_DISPLAY].changed;
    uint32_t rules = RULE_BIT(BCT_KEY_DATA);
    rules |= changed_in_the_dark ? RULE_BIT(BCT_KEY_SCAN_OFF) : 0;
    rules |= read->at_limits ? RULE_BIT(BCT_SERIAL_TIMING) : 0;
    if (level != (is_closed ? '1' : '0')) {
        state_blame(state, rules | (level == 'x' ? RULE_BIT(BCT_NO_X) : 0), FIELD_KEY_SCAN, now,
                    "%s reads %c, expected %d: it has been %s for %.1f frames, with the scan on",
                    key_label(key).text, level, is_closed, is_closed ? "closed" : "open",
                    (double)(read->start - changed) / (double)state->frame);
    } else if (is_closed) {
        for (; rules; rules &= rules - 1) {
            result_pass(&state->results[__builtin_ctz(rules)]);
        }
        state_confirm(state, FIELD_BIT(FIELD_KEY_SCAN), changed);
    }
}

// While the two keys of a strobe take turns, every sample finds one closed, but a debounce may pass
// neither. One read can straddle an update of the key RAM, so it takes two in a row to show that.
static void judge_turns(KeyWatch *watch, ChipState *state, const Transfer *read, unsigned strobe,
                        Time now) {
    const Time *changed = &watch->changed[2 * strobe];
    RuleResult *result = &state->results[BCT_NO_DEBOUNCE];
    if (!(watch->closed >> 2 * strobe & 3) ||
        !has_had_time(state, read, watch->both_open[strobe]) ||
        !has_had_time(state, read, state->fields[FIELD_KEY_SCAN].changed) ||
        now - changed[0] > 2 * state->frame || now - changed[1] > 2 * state->frame) {
        return;
    }
    if (read->shift >> 6) {
        result_pass(result);
    } else if (now - watch->empty_read[strobe] < state->frame / 2) {
        result_fail(result, now,
                    "both keys of KS%u read 0, though one or the other has been closed for %.1f "
                    "frames",
                    strobe + 1, (double)(now - watch->both_open[strobe]) / (double)state->frame);
    } else {
        watch->empty_read[strobe] = read->start;
    }
}

// What a stopped scan leaves in the key RAM is open, but it must not change.
static void judge_stopped(KeyWatch *watch, ChipState *state, const Transfer *read, unsigned key,
                          char level, Time now) {
    const uint32_t switches = FIELD_BIT(FIELD_MODE) | FIELD_BIT(FIELD_KEY_SCAN);
    const Time stopped = state_last_change(state, switches);
    const uint32_t bit = 1u << key;
    const uint32_t value = level == '1' ? bit : 0;
    if (state->unsteady & switches || read->start < state->fields[FIELD_KEY_SCAN].steady ||
        read->start < state->fields[FIELD_MODE].steady || level == 'x') {
        return;
    }
    if (stopped != watch->stopped) {
        watch->stopped = stopped;
        watch->frozen_known = watch->frozen = 0;
    }
    if (!(watch->frozen_known & bit)) {
        watch->frozen_known |= bit;
        watch->frozen |= value;
    } else if ((watch->frozen & bit) != value) {
        state_blame(state, RULE_BIT(BCT_KEY_SCAN_STOP), FIELD_KEY_SCAN, now,
                    "%s has changed to %c, expected no scan", key_label(key).text, level);
    } else if (watch->known & bit && (watch->closed & bit) != value &&
               watch->changed[key] > stopped && has_had_time(state, read, watch->changed[key])) {
        result_pass(&state->results[BCT_KEY_SCAN_STOP]);
    }
}

void keys_read_bit(KeyWatch *watch, ChipState *state, const Transfer *transfer, Pins pins,
                   const Sample *sample) {
    const uint64_t index = 8 * (transfer->count - 1) + transfer->bits - 1;
    const char level = "10x"[(pins_low(pins) & BCT72328S_DOUT) ? 1
                             : (pins_x(pins) & BCT72328S_DOUT) ? 2
                                                               : 0];
    if (index >= REPLY_BITS || transfer->garbled || transfer->hurried) {
        return;
    }
    const unsigned key = (unsigned)index;
    if (key < MATRIX_KEYS && level != 'x') {
        tell_key(watch, key, level == '1', sample);
    }
    if (!state_is(state, FIELD_WILD, SURELY_NOT)) {
        return;
    }
    if (key >= MATRIX_KEYS) {
        if (level == '1' || (level == 'x' && state_is(state, FIELD_KEY_SCAN, SURELY))) {
            result_fail(&state->results[BCT_KEY_DATA], sample->time,
                        "bit %u of the third key byte reads %c, expected 0", key % 8, level);
        }
    } else if (state_is(state, FIELD_KEY_SCAN, SURELY)) {
        judge_scanning(watch, state, transfer, key, level, sample->time);
        if (key % 2 && state->stream.has_keys && state->frame != LONGEST_FRAME) {
            judge_turns(watch, state, transfer, key / 2, sample->time);
        }
    } else if (state_is(state, FIELD_KEY_SCAN, SURELY_NOT)) {
        judge_stopped(watch, state, transfer, key, level, sample->time);
    }
}
