#include "chips/bc759x/checker/watch.h"

// A rate that is 1.5% slow has bits that are 1.52% long.
#define TOLERANCE 0.0153

static void schedule(TransmitterWatch *tx) {
    tx->due = earlier(tx->uart.due, tx->reply_due);
}

void transmitter_start(Watch *watch, bool mid_run) {
    TransmitterWatch *tx = &watch->transmitter;
    *tx = (TransmitterWatch){.uart = uart_idle(!(pins_low(watch->pins) & BC759X_TX)),
                             .reply_due = TIME_NEVER};
    // A capture can begin inside a byte.
    tx->excused_until = mid_run ? watch->now + UART_BITS(9) : 0;
    schedule(tx);
}

Time transmitter_deadline(const Watch *watch, Wait wait) {
    const TransmitterWatch *tx = &watch->transmitter;
    const Time sending = (tx->bytes - wait.bytes_before + 1) * UART_BITS(10.5);
    const Time start = uart_busy(&tx->uart) ? tx->uart.frame.start : tx->last_start;
    return later(wait.since + watch->limits->key_response + sending, start + 2 * UART_BYTE_TIME);
}

void transmitter_ask(Watch *watch, const Cause *request, bool surely) {
    TransmitterWatch *tx = &watch->transmitter;
    tx->replies_allowed++;
    // A design may answer several requests with one byte.
    if (!tx->reply_owed && request) {
        tx->request = *request;
        tx->reply_owed = surely && watch_has(watch, BC759X_TX) && watch->now >= tx->excused_until;
    }
    tx->reply = (Wait){watch->now, tx->bytes};
    tx->reply_due = transmitter_deadline(watch, tx->reply);
    schedule(tx);
}

void transmitter_reset(Watch *watch, bool surely) {
    TransmitterWatch *tx = &watch->transmitter;
    const bool silent = surely && !uart_busy(&tx->uart) && !tx->replies_allowed &&
                        watch->now >= tx->excused_until && keys_at_rest(watch);
    tx->resetting_until = watch->now + watch->settling_time + UART_BYTE_TIME;
    tx->reply_owed = false;
    if (!silent) {
        tx->excused_until = tx->resetting_until;
    }
    if (!surely) {
        transmitter_ask(watch, NULL, false);
    }
    keys_reset(watch, silent);
}

static void judge_framing(Watch *watch, const UartFrame *frame) {
    const Time previous = watch->transmitter.last_start;
    const Time gap = frame->start - previous;
    RuleResult *result = watch_result(watch, RULE_TX_FRAME);
    if (frame->kind == FRAME_SPIKE || frame->stray_edge) {
        result_fail(result, frame->start, "tx has a pulse that is too short for 9600 baud");
    } else if (frame->kind == FRAME_BROKEN) {
        result_fail(result, frame->start, "byte %02X on tx has no stop bit at 9600 baud",
                    frame->value);
    } else if (previous &&
               gap + watch->stream.resolution < UART_BITS(10 * (1 - TOLERANCE) - 0.02)) {
        result_fail(result, frame->start, "a byte on tx starts %.2f bits after the last, not 10",
                    (double)gap / (double)UART_BITS(1));
    } else {
        result_pass(result);
    }
}

// Early edges tell the rate poorly, as a clock's jitter is a large part of their time.
static void judge_bit_time(Watch *watch, const UartFrame *frame) {
    enum {
        TELLING_BITS = 8
    };
    RuleResult *result = watch_result(watch, RULE_TX_BIT_TIME);
    const Time resolution = watch->stream.resolution;
    const unsigned last = uart_last_edge(frame);
    for (unsigned bit = last; bit > 0; bit--) {
        const double bit_us = (double)frame->edges[bit] / bit / MICROSECOND;
        const Time allowed = UART_BITS(TOLERANCE * (bit < TELLING_BITS ? TELLING_BITS : bit));
        if (uart_edge_error(frame, bit) > allowed + resolution + MICROSECOND / 2) {
            result_measure(result, bit_us);
            result_fail(result, frame->start, "tx bit time %.1f us, allowed 102.6 to 105.8",
                        bit_us);
            return;
        }
    }
    if (resolution > UART_BITS(TOLERANCE * TELLING_BITS)) {
        result_skip(result, "the trace is sampled too slowly");
    } else if (last >= TELLING_BITS) {
        result_measure(result, (double)frame->edges[last] / last / MICROSECOND);
        result_pass(result);
    }
}

// 00 is both the reply and a press of key 0. True if it need not be the key.
static bool hear_zero(Watch *watch) {
    TransmitterWatch *tx = &watch->transmitter;
    if (!tx->replies_allowed && watch_has(watch, BC759X_RX)) {
        return false;
    }
    const bool may_be_key = keys_admit_zero(watch);
    if (tx->request.is_command && (!may_be_key || !watch->keys.visible)) {
        RuleResult *result = watch_result(watch, RULE_SEND_ZERO);
        result_measure(result, in_ms(watch->now - tx->reply.since));
        result_pass(result);
    }
    const bool was_asked = tx->request.is_command;
    tx->request.is_command = false;
    tx->reply_owed = false;
    if (!may_be_key && tx->replies_allowed) {
        tx->replies_allowed--;
    }
    if (may_be_key && !was_asked) {
        keys_tell(watch, &tx->uart.frame);
    }
    return true;
}

static void hear_frame(Watch *watch, const UartFrame *frame) {
    TransmitterWatch *tx = &watch->transmitter;
    if (frame->kind == FRAME_BYTE) {
        watch_emit(watch, &(Event){.kind = EVENT_REPLY_BYTE,
                                   .start = frame->start,
                                   .time = watch->now,
                                   .value = frame->value,
                                   .line = frame->line});
    }
    const bool excused = frame->start < tx->excused_until;
    // A chip may take RESET a little before the middle of its stop bit.
    const bool may_be_cut =
        watch->host.first != FIRST_NONE && watch->host.uart.due < watch->now + UART_BITS(1);
    if (excused) {
        // After a cut byte we are out of step until the line has been idle for a whole byte.
        tx->excused_until = later(tx->excused_until, watch->now + UART_BITS(9));
        keys_blur(watch);
    } else if (!may_be_cut) {
        judge_framing(watch, frame);
        judge_bit_time(watch, frame);
    }
    if (frame->kind == FRAME_BYTE && (frame->value || !hear_zero(watch))) {
        keys_tell(watch, frame);
        if (!excused) {
            keys_hear(watch, frame);
        }
    }
    tx->last_start = frame->start;
    tx->bytes++;
    quarantine_note_key(watch);
}

void transmitter_edge(Watch *watch, uint32_t line) {
    uart_edge(&watch->transmitter.uart, watch->now, line);
    schedule(&watch->transmitter);
}

void transmitter_expire(Watch *watch) {
    TransmitterWatch *tx = &watch->transmitter;
    if (tx->uart.due <= watch->now && uart_read(&tx->uart)) {
        hear_frame(watch, &tx->uart.frame);
    }
    if (tx->reply_due <= watch->now) {
        tx->reply_due = transmitter_deadline(watch, tx->reply);
    }
    if (tx->reply_due <= watch->now) {
        if (tx->reply_owed) {
            result_fail(watch_result(watch, RULE_SEND_ZERO), watch->now, "no 00 on tx %s %s",
                        format_duration(watch->now - tx->reply.since).text,
                        cause_label(&tx->request).text);
        }
        tx->reply_owed = false;
        tx->request.is_command = false;
        tx->replies_allowed = 0;
        tx->reply_due = TIME_NEVER;
    }
    schedule(tx);
}
