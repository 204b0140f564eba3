#include "chips/bc759x/checker/keys.h"

enum {
    RELEASED = 0x80
};

static Bc759xTold truth(const Bc759xKeys *keys, unsigned key) {
    return keys_has(keys->closed, key) ? BC759X_TOLD_CLOSED : BC759X_TOLD_OPEN;
}

static const char *verb(Bc759xTold told) {
    return told == BC759X_TOLD_CLOSED ? "pressed" : "released";
}

static void begin_wait(Bc759xKeys *keys, Bc759xKeyTrack *track, Time from) {
    const Time since = later(later(from, keys->context->ready_at), track->wait.since);
    track->wait = (Bc759xWait){since, keys->line->queued};
    track->waiting = keys->visible;
    if (track->waiting) {
        keys->due = earlier(keys->due, since + keys->context->limits->key_response);
    }
}

static void forget_glitch(Bc759xKeys *keys, Time now) {
    keys->lone = (KeySet){0};
    keys->glitch_length = 0;
    keys->changed_at = now;
}

static void restart_keys(Bc759xKeys *keys, Time ready_at, bool by_command) {
    for (unsigned key = 0; key < keys->context->keys; key++) {
        const bool held = keys_has(keys->closed, key);
        keys->track[key] = (Bc759xKeyTrack){.changes = held,
                                            .wait = {.since = ready_at},
                                            .changed_at = keys->context->now,
                                            .single_change = true,
                                            .held_at_reset = held && by_command};
        if (held) {
            begin_wait(keys, &keys->track[key], ready_at);
        }
    }
    forget_glitch(keys, ready_at);
}

static void lose_track(Bc759xKeys *keys, Bc759xKeyTrack *track, Time ready_at) {
    track->told = BC759X_TOLD_UNKNOWN;
    track->changes += 2;
    track->single_change = false;
    begin_wait(keys, track, ready_at);
}

void bc759x_keys_start(Bc759xKeys *keys, KeySet closed, bool mid_run) {
    keys->due = TIME_NEVER;
    keys->visible = bc759x_has_pins(keys->context, BC759X_TX) && keys->context->stream.has_keys;
    keys->closed = closed;
    restart_keys(keys, keys->context->ready_at, false);
    if (mid_run) {
        bc759x_keys_blur(keys);
    }
}

void bc759x_keys_set_visible(Bc759xKeys *keys, bool visible) {
    visible = visible && bc759x_has_pins(keys->context, BC759X_TX);
    if (visible == keys->visible) {
        return;
    }
    keys->visible = visible;
    for (unsigned key = 0; key < keys->context->keys; key++) {
        Bc759xKeyTrack *track = &keys->track[key];
        if (visible && !track->changes && track->told != truth(keys, key)) {
            lose_track(keys, track, keys->context->now);
        } else if (track->changes) {
            begin_wait(keys, track, keys->context->now);
        }
    }
}

void bc759x_keys_wake(Bc759xKeys *keys) {
    for (unsigned key = 0; key < keys->context->keys; key++) {
        Bc759xKeyTrack *track = &keys->track[key];
        if (track->wait.since > keys->context->now) {
            track->wait.since = 0;
            begin_wait(keys, track, keys->context->now);
        }
    }
}

bool bc759x_keys_at_rest(const Bc759xKeys *keys) {
    for (unsigned key = 0; key < keys->context->keys; key++) {
        const Bc759xKeyTrack *track = &keys->track[key];
        if (track->changes || track->told == BC759X_TOLD_UNKNOWN) {
            return false;
        }
    }
    return keys->visible;
}

void bc759x_keys_reset(Bc759xKeys *keys, bool surely) {
    const Time ready_at = keys->context->now + BC759X_RESET_TIME;
    if (surely) {
        restart_keys(keys, ready_at, true);
        return;
    }
    for (unsigned key = 0; key < keys->context->keys; key++) {
        lose_track(keys, &keys->track[key], ready_at);
    }
    forget_glitch(keys, ready_at);
}

void bc759x_keys_blur(Bc759xKeys *keys) {
    for (unsigned key = 0; key < keys->context->keys; key++) {
        lose_track(keys, &keys->track[key], keys->context->now);
    }
}

void bc759x_keys_admit(Bc759xKeys *keys, const UartFrame *frame) {
    const unsigned key = frame->value & ~RELEASED;
    if (key < keys->context->keys &&
        (keys->track[key].changes || !keys->context->stream.has_keys)) {
        lose_track(keys, &keys->track[key], keys->context->now);
    }
}

bool bc759x_keys_admit_zero(Bc759xKeys *keys) {
    Bc759xKeyTrack *track = &keys->track[0];
    const bool possible = track->told != BC759X_TOLD_CLOSED && (track->changes || !keys->visible);
    if (possible) {
        track->told = BC759X_TOLD_UNKNOWN;
        track->single_change = false;
    }
    return possible;
}

static void fail_glitch(Bc759xKeys *keys, unsigned key) {
    const Bc759xContext *context = keys->context;
    const Bc759xKeyTrack *track = &keys->track[key];
    result_fail(&context->results[BC759X_RULE_KEY_GLITCH], context->now,
                "key %u is reported for a glitch of %s %s; none under %.2f ms may be", key,
                format_duration(keys->glitch_length).text,
                bc759x_place(track->line, track->changed_at).text,
                bc759x_ms(context->limits->key_glitch));
}

static void follow_glitch(Bc759xKeys *keys, KeySet changed) {
    const Bc759xContext *context = keys->context;
    const Time length = context->now - earlier(context->now, keys->changed_at);
    if (keys_equal(changed, keys->lone) && !keys->glitch_length && length &&
        length < context->limits->key_glitch) {
        keys->glitch_length = length;
        for (unsigned key = 0; key < context->keys; key++) {
            if (keys_has(changed, key) && keys->track[key].told == truth(keys, key)) {
                fail_glitch(keys, key);
            }
        }
        return;
    }
    const bool lone = context->stream.has_keys && length >= context->limits->key_response &&
                      bc759x_keys_at_rest(keys);
    forget_glitch(keys, later(context->now, keys->changed_at));
    if (lone) {
        keys->lone = changed;
    }
}

void bc759x_keys_change(Bc759xKeys *keys, KeySet closed, uint32_t line) {
    const Bc759xContext *context = keys->context;
    const KeySet changed = {
        {closed.words[0] ^ keys->closed.words[0], closed.words[1] ^ keys->closed.words[1]}};
    follow_glitch(keys, changed);
    keys->closed = closed;
    for (unsigned key = 0; key < context->keys; key++) {
        Bc759xKeyTrack *track = &keys->track[key];
        if (keys_has(changed, key)) {
            track->single_change = !track->changes && track->told != BC759X_TOLD_UNKNOWN;
            track->held_at_reset = false;
            track->changes++;
            track->changed_at = context->now;
            track->line = line;
            begin_wait(keys, track, context->now);
        }
    }
}

static void fail_response(Bc759xKeys *keys, unsigned key) {
    const Bc759xContext *context = keys->context;
    const Bc759xKeyTrack *track = &keys->track[key];
    if (track->held_at_reset) {
        result_fail(&context->results[BC759X_RULE_RESET_COMMAND], context->now,
                    "key %u, held through the RESET at %.3f ms, is not reported again", key,
                    bc759x_ms(track->changed_at));
        return;
    }
    result_fail(&context->results[BC759X_RULE_KEY_RESPONSE], context->now,
                "key %u, %s %s, is not reported after %.1f ms, allowed %.1f and the bytes ahead",
                key, verb(truth(keys, key)), bc759x_place(track->line, track->changed_at).text,
                bc759x_ms(context->now - track->wait.since),
                bc759x_ms(context->limits->key_response));
}

void bc759x_keys_expire(Bc759xKeys *keys) {
    const Bc759xContext *context = keys->context;
    keys->due = TIME_NEVER;
    for (unsigned key = 0; key < context->keys; key++) {
        Bc759xKeyTrack *track = &keys->track[key];
        if (!track->waiting) {
            continue;
        }
        const Time deadline = bc759x_tx_line_deadline(keys->line, track->wait);
        if (deadline > context->now) {
            keys->due = earlier(keys->due, deadline);
            continue;
        }
        // With no rx, an unseen RESET can have swallowed the event.
        if (track->told != BC759X_TOLD_UNKNOWN && track->told != truth(keys, key) &&
            bc759x_has_pins(context, BC759X_RX)) {
            fail_response(keys, key);
            track->waiting = false;
            continue;
        }
        if (keys->glitch_length && keys_has(keys->lone, key) && track->changes == 2) {
            result_pass(&context->results[BC759X_RULE_KEY_GLITCH]);
            bc759x_collect_glitch(context->collector, key);
        }
        track->told = truth(keys, key);
        track->changes = 0;
        track->waiting = false;
    }
}

void bc759x_keys_tell(Bc759xKeys *keys, const UartFrame *frame) {
    const Bc759xContext *context = keys->context;
    const unsigned key = frame->value & ~RELEASED;
    if (key < context->keys) {
        const Label text =
            format_label("key %u %s", key,
                         verb(frame->value & RELEASED ? BC759X_TOLD_OPEN : BC759X_TOLD_CLOSED));
        bc759x_emit(context, &(Event){.kind = EVENT_KEY,
                                      .start = frame->start,
                                      .time = context->now,
                                      .value = key,
                                      .line = frame->line,
                                      .text = text.text});
    }
}

static void judge_order(Bc759xKeys *keys, unsigned key) {
    const Bc759xContext *context = keys->context;
    RuleResult *result = &context->results[BC759X_RULE_KEY_ORDER];
    for (unsigned lower = key - key % context->chip->keys.rows; lower < key; lower++) {
        const Bc759xKeyTrack *track = &keys->track[lower];
        if (!track->single_change || track->changed_at != keys->track[key].changed_at ||
            truth(keys, lower) != truth(keys, key)) {
            continue;
        }
        // A RESET can fall inside a column's strobe, and spoil the first sample of some rows.
        if (track->changes && track->held_at_reset) {
            continue;
        }
        if (track->changes) {
            result_fail(result, context->now,
                        "key %u is reported before key %u, which was %s with it in a lower row",
                        key, lower, verb(truth(keys, key)));
        } else {
            result_pass(result);
        }
    }
}

static void accept_event(Bc759xKeys *keys, unsigned key) {
    const Bc759xContext *context = keys->context;
    Bc759xKeyTrack *track = &keys->track[key];
    if (keys->glitch_length && keys_has(keys->lone, key)) {
        fail_glitch(keys, key);
    } else if (track->told != BC759X_TOLD_UNKNOWN && keys->visible) {
        result_pass(&context->results[BC759X_RULE_KEY_VALUE]);
    }
    if (track->single_change && track->changes == 1 && track->waiting) {
        const Bc759xRule rule =
            track->held_at_reset ? BC759X_RULE_RESET_COMMAND : BC759X_RULE_KEY_RESPONSE;
        result_pass(&context->results[rule]);
        if (track->wait.since == track->changed_at) {
            result_measure(&context->results[rule], bc759x_ms(context->now - track->changed_at));
        }
        judge_order(keys, key);
        bc759x_collect_report(context->collector, key);
    }
    track->changes--;
}

void bc759x_keys_hear(Bc759xKeys *keys, const UartFrame *frame) {
    const Bc759xContext *context = keys->context;
    const unsigned key = frame->value & ~RELEASED;
    const Bc759xTold told = frame->value & RELEASED ? BC759X_TOLD_OPEN : BC759X_TOLD_CLOSED;
    if (key >= context->keys) {
        result_fail(&context->results[BC759X_RULE_KEY_VALUE], frame->start,
                    "byte %02X on tx is no key: values end at %u", frame->value, context->keys - 1);
        return;
    }
    Bc759xKeyTrack *track = &keys->track[key];
    if (told == BC759X_TOLD_CLOSED && !bc759x_has_pins(context, BC759X_RX)) {
        // An unseen RESET makes the chip report a held key again.
        const bool may_be_held = track->changes || truth(keys, key) == BC759X_TOLD_CLOSED;
        if (track->told == BC759X_TOLD_CLOSED && (may_be_held || !keys->visible)) {
            return;
        }
    }
    RuleResult *alternation = &context->results[BC759X_RULE_KEY_ALTERNATION];
    if (track->told == told) {
        result_fail(alternation, frame->start, "byte %02X reports key %u %s, which it already was",
                    frame->value, key, verb(told));
        return;
    }
    if (track->told != BC759X_TOLD_UNKNOWN) {
        result_pass(alternation);
    }
    if (track->changes) {
        accept_event(keys, key);
    } else if (keys->visible) {
        result_fail(&context->results[BC759X_RULE_KEY_VALUE], frame->start,
                    "byte %02X reports key %u %s, but it was not", frame->value, key, verb(told));
    }
    track->told = told;
}
