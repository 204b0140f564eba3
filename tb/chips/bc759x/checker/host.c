#include "chips/bc759x/checker/host.h"

// Of the gaps that a scenario writes, for bit times that are rounded to a nanosecond.
#define ROUNDING (2 * MICROSECOND)
// A host that is 3.5% slow has bits that are 3.63% long.
#define HOST_TOLERANCE 0.0365
// 0.6 to 1.4 of the bit time, and rounding.
#define FF_TOLERANCE 0.401

static void act(Bc759xHost *host, Bc759xEffect effect, const Bc759xCause *cause) {
    host->actions[host->action_count++] =
        (Bc759xAction){effect, *cause, bc759x_host_in_doubt(host)};
}

static void await_scan(Bc759xHost *host) {
    const Bc759xContext *context = host->context;
    host->oldest_doubt = host->newest_doubt;
    const Time round = context->settling_time + context->slowest_frame * 5 / 4;
    host->doubt_ends_at = later(context->now, host->oldest_doubt + round);
}

// The chip may have done anything, a RESET included. Whether that began a delay shows in the scan.
static void doubt(Bc759xHost *host) {
    act(host, BC759X_ANYTHING, &host->pair);
    host->newest_doubt = host->context->now;
    if (!bc759x_host_in_doubt(host)) {
        await_scan(host);
    }
}

bool bc759x_host_end_doubt(Bc759xHost *host, Time lit_at) {
    host->action_count = 0;
    host->doubt_ends_at = TIME_NEVER;
    if (lit_at < host->oldest_doubt + host->context->settling_time) {
        act(host, BC759X_UNKNOWN, &host->pair);
        host->deaf_until = later(host->deaf_until, host->newest_doubt + BC759X_READY_TIME);
        host->first = host->first == BC759X_FIRST_NONE ? BC759X_FIRST_NONE : BC759X_FIRST_UNKNOWN;
        host->noisy_until = later(host->noisy_until, host->idle_since + UART_BYTE_TIME);
    } else if (host->newest_doubt > host->oldest_doubt) {
        await_scan(host);
    } else if (host->doubts_start) {
        host->doubts_start = false;
        return host->context->now >= host->deaf_until;
    }
    return false;
}

static void hear_noise(Bc759xHost *host) {
    const Bc759xContext *context = host->context;
    host->first = BC759X_FIRST_UNKNOWN;
    host->has_last = false;
    host->idle_since = context->now + UART_BYTE_TIME;
    host->noisy_until = host->idle_since;
    if (context->now >= context->quiet_until) {
        doubt(host);
    }
}

void bc759x_host_start(Bc759xHost *host, bool mid_run) {
    const Bc759xContext *context = host->context;
    *host = (Bc759xHost){
        .context = context, .deaf_until = context->ready_at, .doubt_ends_at = TIME_NEVER};
    if (mid_run) {
        // A capture may begin inside a byte, or between the two of a command.
        host->first = BC759X_FIRST_UNKNOWN;
        host->idle_since = context->now;
        host->doubts_start = true;
        host->noisy_until = context->now + UART_BYTE_TIME;
        doubt(host);
    }
}

static void take(Bc759xHost *host, bool surely) {
    Bc759xCause *cause = &host->pair;
    if (cause->command == BC759X_RESET) {
        cause->rule = BC759X_RULE_RESET_COMMAND;
    }
    if (!bc759x_is_defined(host->context, cause->command) &&
        !bc759x_is_stray_clear(host->context, cause->command)) {
        doubt(host);
        return;
    }
    act(host, surely ? BC759X_TAKEN : BC759X_PERHAPS_TAKEN, cause);
    if (cause->command == BC759X_RESET) {
        host->deaf_until = host->context->now + BC759X_RESET_TIME;
    }
}

static void refuse(Bc759xHost *host, const UartFrame *second, Bc759xRule rule, const char *note) {
    const UartFrame *first = &host->last;
    const uint16_t command = (uint16_t)(first->value << 8 | second->value);
    act(host, BC759X_REFUSED,
        &(Bc759xCause){true, command, first->line, first->start, rule, note, 0});
}

static void mark(Bc759xCause *cause, Bc759xRule rule, const char *note) {
    cause->rule = rule;
    cause->note = note;
}

static Time slack_of(const Bc759xHost *host) {
    return earlier(stream_slack(&host->context->stream), UART_BITS(0.1));
}

// Within 3.5% of the baud rate.
static bool is_on_rate(const Bc759xHost *host, const UartFrame *frame) {
    for (unsigned bit = 1; bit <= UART_STOP_BIT; bit++) {
        if (uart_edge_error(frame, bit) >
            UART_BITS(HOST_TOLERANCE * (bit < 3 ? 3 : bit)) + slack_of(host)) {
            return false;
        }
    }
    return true;
}

// FF is its start bit alone, so a host that doesn't know the baud rate can send FF FF.
static bool is_loose_ff(const Bc759xHost *host, const UartFrame *frame) {
    return uart_last_edge(frame) == 1 &&
           uart_edge_error(frame, 1) <= UART_BITS(FF_TOLERANCE) + slack_of(host);
}

bool bc759x_host_is_clean(const Bc759xHost *host, const UartFrame *frame) {
    const bool is_early =
        host->has_last && frame->start + slack_of(host) < host->last.start + UART_BITS(9.655);
    return frame->kind != FRAME_SPIKE && !frame->stray_edge && !is_early &&
           (is_on_rate(host, frame) || is_loose_ff(host, frame));
}

static bool is_off_rate(const Bc759xHost *host, const UartFrame *frame) {
    const unsigned bit = uart_last_edge(frame);
    return uart_edge_error(frame, bit) > UART_BITS(0.03 * bit) + slack_of(host);
}

static void begin_pair(Bc759xHost *host, const UartFrame *frame) {
    const uint16_t command = (uint16_t)(frame->value << 8);
    Bc759xCause *pair = &host->pair;
    *pair = (Bc759xCause){true, command, frame->line, frame->start, BC759X_RULE_PICTURE, NULL, 0};
    if (!host->has_begun && frame->start < host->context->ready_at + 5 * MILLISECOND &&
        host->context->ready_at) {
        mark(pair, BC759X_RULE_POWER_UP_READY, "the first command after power-up");
    }
    host->has_begun = true;
}

static void pair_byte(Bc759xHost *host, const UartFrame *frame, Time idle, bool first_expired) {
    const Bc759xFirstByte first = host->first;
    if (first == BC759X_FIRST_UNKNOWN) {
        doubt(host);
    } else if (first != BC759X_FIRST_NONE) {
        host->pair.command |= frame->value;
        if (!is_on_rate(host, frame) || !is_on_rate(host, &host->last)) {
            mark(&host->pair, BC759X_RULE_RX_BAUD, "sent at 0.6 to 1.4 of the bit time");
        } else if (is_off_rate(host, frame) || is_off_rate(host, &host->last)) {
            mark(&host->pair, BC759X_RULE_RX_BAUD, "sent over 3% off 9600 baud");
        } else if (idle > BC759X_PAIRING_TIME / 2) {
            mark(&host->pair, BC759X_RULE_DEADLINE, "whose second byte was slow but in time");
        }
        take(host, first == BC759X_FIRST_WAITING);
    }
    if (first == BC759X_FIRST_WAITING) {
        host->first = BC759X_FIRST_NONE;
        return;
    }
    host->first = first == BC759X_FIRST_NONE ? BC759X_FIRST_WAITING : BC759X_FIRST_PERHAPS;
    begin_pair(host, frame);
    if (host->has_last && host->last.kind == FRAME_BROKEN && idle <= BC759X_PAIRING_TIME) {
        refuse(host, frame, BC759X_RULE_RX_FRAME_ERROR, "whose first byte had a frame error");
        mark(&host->pair, BC759X_RULE_RX_FRAME_ERROR, "which followed a frame error");
    } else if (first_expired && idle < 2 * host->context->limits->deadline) {
        refuse(host, frame, BC759X_RULE_DEADLINE, "whose second byte came after the deadline");
        mark(&host->pair, BC759X_RULE_DEADLINE, "which followed a lone byte");
    }
}

static Time idle_before(const Bc759xHost *host, const UartFrame *frame) {
    return frame->start - earlier(frame->start, host->idle_since);
}

static bool is_past_deadline(const Bc759xHost *host, Time idle) {
    return idle + ROUNDING >= host->context->limits->deadline;
}

// Only with another FF need a receiver take an FF that is far off the baud rate.
static bool pairs_loosely(const Bc759xHost *host, const UartFrame *frame) {
    if (host->first == BC759X_FIRST_NONE || !host->has_last ||
        is_past_deadline(host, idle_before(host, frame))) {
        return false;
    }
    return !(is_on_rate(host, frame) && is_on_rate(host, &host->last)) &&
           (frame->value & host->last.value) != 0xFF;
}

static void hear_clean_frame(Bc759xHost *host, const UartFrame *frame) {
    const Time idle = idle_before(host, frame);
    const bool was_waiting = host->first == BC759X_FIRST_WAITING;
    if (is_past_deadline(host, idle)) {
        host->first = BC759X_FIRST_NONE;
    } else if (was_waiting &&
               (idle > BC759X_PAIRING_TIME + ROUNDING || frame->kind == FRAME_BROKEN)) {
        host->first = BC759X_FIRST_PERHAPS;
        host->pair.pause = frame->kind == FRAME_BYTE ? idle : 0;
    }
    if (frame->read_at < host->context->quiet_until) {
        if (host->first == BC759X_FIRST_WAITING) {
            refuse(host, frame, BC759X_RULE_POWER_UP_QUIET, "which came in the power-up delay");
        }
        host->first = host->first == BC759X_FIRST_NONE ? BC759X_FIRST_WAITING : BC759X_FIRST_NONE;
    } else if (frame->kind == FRAME_BYTE) {
        pair_byte(host, frame, idle, was_waiting && host->first == BC759X_FIRST_NONE);
    } else if (was_waiting && idle <= BC759X_PAIRING_TIME) {
        refuse(host, frame, BC759X_RULE_RX_FRAME_ERROR, "whose second byte had a frame error");
    }
    host->last = *frame;
    host->has_last = true;
    host->idle_since = frame->start + UART_BYTE_TIME;
}

bool bc759x_host_frame(Bc759xHost *host, const UartFrame *frame) {
    host->action_count = 0;
    // A receiver that wakes inside a byte can make anything of it.
    const bool may_be_waking =
        frame->read_at >= host->context->quiet_until && frame->start < host->deaf_until;
    if (may_be_waking || frame->start < host->noisy_until || !bc759x_host_is_clean(host, frame) ||
        pairs_loosely(host, frame)) {
        hear_noise(host);
        return false;
    }
    hear_clean_frame(host, frame);
    return true;
}

void bc759x_host_catch_up(Bc759xHost *host, const UartFrame *bytes, unsigned count) {
    host->action_count = 0;
    if (host->deaf_until > host->context->now) {
        return;
    }
    host->first = BC759X_FIRST_NONE;
    for (unsigned i = count % 2; i < count; i += 2) {
        begin_pair(host, &bytes[i]);
        host->pair.command |= bytes[i + 1].value;
        // Its reply has been allowed for, and may have gone by.
        if (host->pair.command != BC759X_UART_SEND_0) {
            take(host, true);
        }
    }
}

void bc759x_host_end_break(Bc759xHost *host) {
    host->action_count = 0;
    // Only a low stop bit of the right length is a plain frame error.
    const Time length = host->context->now - host->last.start;
    if (!host->has_last || length < UART_BITS(9.65) || length > UART_BITS(10.4)) {
        hear_noise(host);
    }
    host->idle_since = later(host->idle_since, host->context->now);
}
