#include "chips/bc759x/checker/transmitter.h"

// A rate that is 1.5% slow has bits that are 1.52% long.
#define TOLERANCE 0.0153

void bc759x_transmitter_start(Bc759xTransmitter *tx, bool mid_run) {
    *tx = (Bc759xTransmitter){.context = tx->context, .line = tx->line, .due = TIME_NEVER};
    // A capture can begin inside a byte.
    tx->excused_until = mid_run ? tx->context->now + UART_BITS(9) : 0;
}

static void ask(Bc759xTransmitter *tx, const Bc759xCause *request, bool surely) {
    const Bc759xContext *context = tx->context;
    tx->replies_allowed++;
    // A design may answer several requests with one byte.
    if (!tx->reply_owed && request) {
        tx->request = *request;
        tx->reply_owed =
            surely && bc759x_has_pins(context, BC759X_TX) && context->now >= tx->excused_until;
    }
    tx->reply = (Bc759xWait){context->now, tx->line->queued};
    tx->due = bc759x_tx_line_deadline(tx->line, tx->reply);
}

static void reset(Bc759xTransmitter *tx, Bc759xKeys *keys, bool surely) {
    const Bc759xContext *context = tx->context;
    tx->may_flush = uart_busy(&tx->line->uart) || tx->replies_allowed || !bc759x_keys_at_rest(keys);
    tx->resetting_until = context->now + context->settling_time + UART_BYTE_TIME;
    tx->reply_owed = false;
    if (!surely) {
        tx->excused_until = tx->resetting_until;
        ask(tx, NULL, false);
    }
    bc759x_keys_reset(keys, surely);
}

void bc759x_transmitter_follow(Bc759xTransmitter *tx, Bc759xKeys *keys,
                               const Bc759xAction *action) {
    const bool surely = action->effect == BC759X_TAKEN && !action->in_doubt;
    const bool taken = action->effect == BC759X_TAKEN || action->effect == BC759X_PERHAPS_TAKEN;
    if (action->effect == BC759X_ANYTHING || (taken && action->cause.command == BC759X_RESET)) {
        reset(tx, keys, surely);
    } else if (taken && action->cause.command == BC759X_UART_SEND_0) {
        ask(tx, &action->cause, surely);
    }
}

void bc759x_transmitter_note_key_change(Bc759xTransmitter *tx) {
    // The chip can report this change just before it takes the RESET.
    tx->may_flush |= tx->context->now < tx->resetting_until;
}

static void judge_framing(const Bc759xTransmitter *tx, const UartFrame *frame, RuleResult *result) {
    const Time previous = tx->line->previous_start;
    const Time gap = frame->start - previous;

    if (frame->kind == FRAME_SPIKE || frame->stray_edge) {
        result_fail(result, frame->start, "tx has a pulse that is too short for 9600 baud");
    } else if (frame->kind == FRAME_BROKEN) {
        result_fail(result, frame->start, "byte %02X on tx has no stop bit at 9600 baud",
                    frame->value);
    } else if (previous &&
               gap + stream_slack(&tx->context->stream) < UART_BITS(10 * (1 - TOLERANCE) - 0.02)) {
        result_fail(result, frame->start, "a byte on tx starts %.2f bits after the last, not 10",
                    (double)gap / (double)UART_BITS(1));
    } else {
        result_pass(result);
    }
}

// Early edges tell the rate poorly, as a clock's jitter is a large part of their time.
static void judge_bit_time(const Bc759xTransmitter *tx, const UartFrame *frame,
                           RuleResult *result) {
    enum {
        TELLING_BITS = 8
    };

    const Time slack = stream_slack(&tx->context->stream);
    const unsigned last = uart_last_edge(frame);
    for (unsigned bit = last; bit > 0; bit--) {
        const double bit_us = (double)frame->edges[bit] / bit / MICROSECOND;
        const Time allowed = UART_BITS(TOLERANCE * (bit < TELLING_BITS ? TELLING_BITS : bit));
        if (uart_edge_error(frame, bit) > allowed + slack + MICROSECOND / 2) {
            result_measure(result, bit_us);
            result_fail(result, frame->start, "tx bit time %.1f us, allowed 102.6 to 105.8",
                        bit_us);
            return;
        }
    }
    if (slack > UART_BITS(TOLERANCE * TELLING_BITS)) {
        result_skip(result, "the trace is sampled too slowly");
    } else if (last >= TELLING_BITS) {
        result_measure(result, (double)frame->edges[last] / last / MICROSECOND);
        result_pass(result);
    }
}

// A request that was sent off the baud rate tests the receiver.
static bool tests_receiver(const Bc759xTransmitter *tx) {
    return tx->request.rule == BC759X_RULE_RX_BAUD;
}

// 00 is both the reply and a press of key 0. True if it need not be the key.
static bool hear_zero(Bc759xTransmitter *tx, Bc759xKeys *keys) {
    const Bc759xContext *context = tx->context;
    if (!tx->replies_allowed && bc759x_has_pins(context, BC759X_RX)) {
        return false;
    }
    const bool may_be_key = bc759x_keys_admit_zero(keys);
    if (tx->request.is_command && (!may_be_key || !keys->visible)) {
        RuleResult *result = &context->results[BC759X_RULE_SEND_ZERO];
        result_measure(result, bc759x_ms(context->now - tx->reply.since));
        result_pass(result);
        if (tests_receiver(tx)) {
            result_pass(&context->results[BC759X_RULE_RX_BAUD]);
        }
        bc759x_collect_reply(context->collector);
    }
    const bool was_asked = tx->request.is_command;
    tx->request.is_command = false;
    tx->reply_owed = false;
    if (!may_be_key && tx->replies_allowed) {
        tx->replies_allowed--;
    }
    if (may_be_key && !was_asked) {
        bc759x_keys_tell(keys, &tx->line->uart.frame);
    }
    return true;
}

// A frame that may have been cut can pass, but not fail.
static void judge_frame(const Bc759xTransmitter *tx, const UartFrame *frame, bool may_be_cut) {
    RuleResult framing = {0};
    RuleResult bit_time = {0};
    judge_framing(tx, frame, &framing);
    judge_bit_time(tx, frame, &bit_time);
    if (!may_be_cut || !(framing.failures || bit_time.failures)) {
        result_merge(&tx->context->results[BC759X_RULE_TX_FRAME], &framing);
        result_merge(&tx->context->results[BC759X_RULE_TX_BIT_TIME], &bit_time);
    }
}

void bc759x_transmitter_check(Bc759xTransmitter *tx, Bc759xKeys *keys, bool may_be_cut) {
    const UartFrame *frame = &tx->line->uart.frame;
    const bool flushing = tx->may_flush && frame->start < tx->resetting_until;
    const bool excused =
        frame->start < tx->excused_until || (flushing && frame->kind == FRAME_BROKEN);
    judge_frame(tx, frame, may_be_cut || flushing || excused);
    if (excused) {
        // After a cut byte we are out of step until the line has been idle for a whole byte.
        tx->excused_until = later(tx->excused_until, tx->context->now + UART_BITS(9));
        bc759x_keys_blur(keys);
    }
    if (frame->kind != FRAME_BYTE || (!frame->value && hear_zero(tx, keys))) {
        return;
    }
    bc759x_keys_tell(keys, frame);
    if (flushing) {
        bc759x_keys_admit(keys, frame);
    } else if (!excused) {
        bc759x_keys_hear(keys, frame);
    }
}

void bc759x_transmitter_expire(Bc759xTransmitter *tx) {
    tx->due = bc759x_tx_line_deadline(tx->line, tx->reply);
    if (tx->due > tx->context->now) {
        return;
    }
    if (tx->reply_owed) {
        const Bc759xRule rule = tests_receiver(tx) ? BC759X_RULE_RX_BAUD : BC759X_RULE_SEND_ZERO;
        result_fail(&tx->context->results[rule], tx->context->now, "no 00 on tx %s %s",
                    format_duration(tx->context->now - tx->reply.since).text,
                    bc759x_cause_words(&tx->request).text);
    }
    tx->reply_owed = false;
    tx->request.is_command = false;
    tx->replies_allowed = 0;
    tx->due = TIME_NEVER;
}
