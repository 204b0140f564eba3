#include "chips/bc759x/checker/watch.h"

enum {
    RELEASED = 0x80
};

static unsigned key_count(const Watch *watch) {
    return watch->chip->keys.columns * watch->chip->keys.rows;
}

static Told truth(const KeyWatch *keys, unsigned key) {
    return keys_has(keys->closed, key) ? TOLD_CLOSED : TOLD_OPEN;
}

static const char *verb(Told told) {
    return told == TOLD_CLOSED ? "pressed" : "released";
}

static void begin_wait(Watch *watch, KeyTrack *track, Time from) {
    KeyWatch *keys = &watch->keys;
    const Time since = later(later(from, watch->ready_at), track->wait.since);
    track->wait = (Wait){since, watch->transmitter.bytes};
    track->waiting = keys->visible;
    if (track->waiting) {
        keys->due = earlier(keys->due, since + watch->limits->key_response);
    }
}

static void forget_glitch(KeyWatch *keys, Time now) {
    keys->lone = (KeySet){0};
    keys->glitch_length = 0;
    keys->changed_at = now;
}

static void restart_keys(Watch *watch, Time ready_at, bool by_command) {
    KeyWatch *keys = &watch->keys;
    for (unsigned key = 0; key < key_count(watch); key++) {
        const bool held = keys_has(keys->closed, key);
        keys->track[key] = (KeyTrack){.changes = held,
                                      .wait = {.since = ready_at},
                                      .changed_at = watch->now,
                                      .single_change = true,
                                      .held_at_reset = held && by_command};
        if (held) {
            begin_wait(watch, &keys->track[key], ready_at);
        }
    }
    forget_glitch(keys, ready_at);
}

static void lose_track(Watch *watch, KeyTrack *track, Time ready_at) {
    track->told = TOLD_UNKNOWN;
    track->changes += 2;
    track->single_change = false;
    begin_wait(watch, track, ready_at);
}

void keys_start(Watch *watch, bool mid_run) {
    KeyWatch *keys = &watch->keys;
    keys->due = TIME_NEVER;
    keys->visible = watch_has(watch, BC759X_TX) && (watch->stream.has_keys || watch->matrix.in_use);
    keys->closed = watch->stream.has_keys ? watch->closed_keys : (KeySet){0};
    restart_keys(watch, watch->ready_at, false);
    if (mid_run) {
        keys_blur(watch);
    }
}

bool keys_at_rest(const Watch *watch) {
    for (unsigned key = 0; key < key_count(watch); key++) {
        const KeyTrack *track = &watch->keys.track[key];
        if (track->changes || track->told == TOLD_UNKNOWN) {
            return false;
        }
    }
    return watch->keys.visible;
}

void keys_reset(Watch *watch, bool clean) {
    const Time ready_at = watch->now + RESET_TIME;
    if (clean) {
        restart_keys(watch, ready_at, true);
        return;
    }
    for (unsigned key = 0; key < key_count(watch); key++) {
        lose_track(watch, &watch->keys.track[key], ready_at);
    }
    forget_glitch(&watch->keys, ready_at);
}

void keys_blur(Watch *watch) {
    for (unsigned key = 0; key < key_count(watch); key++) {
        lose_track(watch, &watch->keys.track[key], watch->now);
    }
}

bool keys_admit_zero(Watch *watch) {
    KeyTrack *track = &watch->keys.track[0];
    const bool possible = track->told != TOLD_CLOSED && (track->changes || !watch->keys.visible);
    if (possible) {
        track->told = TOLD_UNKNOWN;
        track->single_change = false;
    }
    return possible;
}

static void fail_glitch(Watch *watch, unsigned key) {
    const KeyTrack *track = &watch->keys.track[key];
    result_fail(watch_result(watch, RULE_KEY_GLITCH), watch->now,
                "key %u is reported for a glitch of %s %s; none under %.2f ms may be", key,
                format_duration(watch->keys.glitch_length).text,
                place_label(track->line, track->changed_at).text, in_ms(watch->limits->key_glitch));
}

static void follow_glitch(Watch *watch, KeySet changed) {
    KeyWatch *keys = &watch->keys;
    const Time length = watch->now - earlier(watch->now, keys->changed_at);
    if (keys_equal(changed, keys->lone) && !keys->glitch_length && length &&
        length < watch->limits->key_glitch) {
        keys->glitch_length = length;
        for (unsigned key = 0; key < key_count(watch); key++) {
            if (keys_has(changed, key) && keys->track[key].told == truth(keys, key)) {
                fail_glitch(watch, key);
            }
        }
        return;
    }
    const bool lone =
        watch->stream.has_keys && length >= watch->limits->key_response && keys_at_rest(watch);
    forget_glitch(keys, later(watch->now, keys->changed_at));
    if (lone) {
        keys->lone = changed;
    }
}

void keys_change(Watch *watch, KeySet closed, uint32_t line) {
    KeyWatch *keys = &watch->keys;
    const KeySet changed = {
        {closed.words[0] ^ keys->closed.words[0], closed.words[1] ^ keys->closed.words[1]}};
    follow_glitch(watch, changed);
    keys->closed = closed;
    TransmitterWatch *tx = &watch->transmitter;
    if (watch->now < tx->resetting_until && watch->stream.has_keys) {
        // The chip can report this change just before it takes the RESET.
        tx->excused_until = later(tx->excused_until, tx->resetting_until);
    }
    for (unsigned key = 0; key < key_count(watch); key++) {
        KeyTrack *track = &keys->track[key];
        if (keys_has(changed, key)) {
            track->single_change = !track->changes && track->told != TOLD_UNKNOWN;
            track->held_at_reset = false;
            track->changes++;
            track->changed_at = watch->now;
            track->line = line;
            begin_wait(watch, track, watch->now);
        }
    }
}

static void fail_response(Watch *watch, unsigned key) {
    const KeyTrack *track = &watch->keys.track[key];
    if (track->held_at_reset) {
        result_fail(watch_result(watch, RULE_RESET_COMMAND), watch->now,
                    "key %u, held through the RESET at %.3f ms, is not reported again", key,
                    in_ms(track->changed_at));
        return;
    }
    result_fail(watch_result(watch, RULE_KEY_RESPONSE), watch->now,
                "key %u, %s %s, is not reported after %.1f ms, allowed %.1f and the bytes ahead",
                key, verb(truth(&watch->keys, key)),
                place_label(track->line, track->changed_at).text,
                in_ms(watch->now - track->wait.since), in_ms(watch->limits->key_response));
}

void keys_expire(Watch *watch) {
    KeyWatch *keys = &watch->keys;
    keys->due = TIME_NEVER;
    for (unsigned key = 0; key < key_count(watch); key++) {
        KeyTrack *track = &keys->track[key];
        if (!track->waiting) {
            continue;
        }
        const Time deadline = transmitter_deadline(watch, track->wait);
        if (deadline > watch->now) {
            keys->due = earlier(keys->due, deadline);
            continue;
        }
        // With no rx, an unseen RESET can have swallowed the event.
        if (keys->visible && track->told != TOLD_UNKNOWN && track->told != truth(keys, key) &&
            watch_has(watch, BC759X_RX)) {
            fail_response(watch, key);
            track->waiting = false;
            continue;
        }
        if (keys->glitch_length && keys_has(keys->lone, key) && track->changes == 2) {
            result_pass(watch_result(watch, RULE_KEY_GLITCH));
        }
        track->told = truth(keys, key);
        track->changes = 0;
        track->waiting = false;
    }
}

void keys_tell(Watch *watch, const UartFrame *frame) {
    const unsigned key = frame->value & ~RELEASED;
    if (key < key_count(watch)) {
        const Label text =
            format_label("key %u %s", key, verb(frame->value & RELEASED ? TOLD_OPEN : TOLD_CLOSED));
        watch_emit(watch, &(Event){.kind = EVENT_KEY,
                                   .start = frame->start,
                                   .time = watch->now,
                                   .value = key,
                                   .line = frame->line,
                                   .text = text.text});
    }
}

static void judge_order(Watch *watch, unsigned key) {
    const KeyWatch *keys = &watch->keys;
    RuleResult *result = watch_result(watch, RULE_KEY_ORDER);
    for (unsigned lower = key - key % watch->chip->keys.rows; lower < key; lower++) {
        const KeyTrack *track = &keys->track[lower];
        if (!track->single_change || track->changed_at != keys->track[key].changed_at ||
            truth(keys, lower) != truth(keys, key)) {
            continue;
        }
        if (track->changes) {
            result_fail(result, watch->now,
                        "key %u is reported before key %u, which was %s with it in a lower row",
                        key, lower, verb(truth(keys, key)));
        } else {
            result_pass(result);
        }
    }
}

static void accept_event(Watch *watch, unsigned key) {
    KeyWatch *keys = &watch->keys;
    KeyTrack *track = &keys->track[key];
    if (keys->glitch_length && keys_has(keys->lone, key)) {
        fail_glitch(watch, key);
    } else if (track->told != TOLD_UNKNOWN) {
        result_pass(watch_result(watch, RULE_KEY_VALUE));
    }
    if (track->single_change && track->changes == 1 && track->waiting) {
        const Bc759xRule rule = track->held_at_reset ? RULE_RESET_COMMAND : RULE_KEY_RESPONSE;
        result_pass(watch_result(watch, rule));
        if (track->wait.since == track->changed_at) {
            result_measure(watch_result(watch, rule), in_ms(watch->now - track->changed_at));
        }
        judge_order(watch, key);
    }
    track->changes--;
}

void keys_hear(Watch *watch, const UartFrame *frame) {
    const unsigned key = frame->value & ~RELEASED;
    const Told told = frame->value & RELEASED ? TOLD_OPEN : TOLD_CLOSED;
    if (key >= key_count(watch)) {
        result_fail(watch_result(watch, RULE_KEY_VALUE), frame->start,
                    "byte %02X on tx is no key: values end at %u", frame->value,
                    key_count(watch) - 1);
        return;
    }
    KeyTrack *track = &watch->keys.track[key];
    if (told == TOLD_CLOSED && !watch_has(watch, BC759X_RX)) {
        // An unseen RESET makes the chip report a held key again.
        const bool may_be_held = track->changes || truth(&watch->keys, key) == TOLD_CLOSED;
        if (track->told == TOLD_CLOSED && (may_be_held || !watch->keys.visible)) {
            return;
        }
    }
    RuleResult *alternation = watch_result(watch, RULE_KEY_ALTERNATION);
    if (track->told == told) {
        result_fail(alternation, frame->start, "byte %02X reports key %u %s, which it already was",
                    frame->value, key, verb(told));
        return;
    }
    if (track->told != TOLD_UNKNOWN) {
        result_pass(alternation);
    }
    if (track->changes) {
        accept_event(watch, key);
    } else if (watch->keys.visible) {
        result_fail(watch_result(watch, RULE_KEY_VALUE), frame->start,
                    "byte %02X reports key %u %s, but it was not", frame->value, key, verb(told));
    }
    track->told = told;
}
