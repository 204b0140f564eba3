#include "chips/bc759x/checker/host.h"

// Of the gaps that a scenario writes, for bit times that are rounded to a nanosecond.
#define ROUNDING (2 * MICROSECOND)
// A host that is 3.5% slow has bits that are 3.63% long.
#define HOST_TOLERANCE 0.0365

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

void bc759x_host_end_doubt(Bc759xHost *host, Time lit_at) {
    host->action_count = 0;
    host->doubt_ends_at = TIME_NEVER;
    if (lit_at < host->oldest_doubt + host->context->settling_time) {
        act(host, BC759X_UNKNOWN, &host->pair);
        host->deaf_until = later(host->deaf_until, host->newest_doubt + BC759X_READY_TIME);
        host->first = host->first == BC759X_FIRST_NONE ? BC759X_FIRST_NONE : BC759X_FIRST_UNKNOWN;
        host->noisy_until = later(host->noisy_until, host->idle_since + UART_BYTE_TIME);
    } else if (host->newest_doubt > host->oldest_doubt) {
        await_scan(host);
    }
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
        // A capture is taken to begin between commands, unless it may begin inside a byte.
        host->noisy_until = context->now + UART_BYTE_TIME;
        doubt(host);
    }
}

static void take(Bc759xHost *host, bool surely) {
    Bc759xCause *cause = &host->pair;
    if (cause->command == BC759X_RESET) {
        cause->rule = BC759X_RULE_RESET_COMMAND;
    }
    if (!bc759x_is_defined(host->context, cause->command)) {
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
    act(host, BC759X_REFUSED, &(Bc759xCause){true, command, first->line, first->start, rule, note});
}

static void mark(Bc759xCause *cause, Bc759xRule rule, const char *note) {
    cause->rule = rule;
    cause->note = note;
}

bool bc759x_host_is_clean(const Bc759xHost *host, const UartFrame *frame) {
    const Time slack = earlier(host->context->stream.resolution, UART_BITS(0.1));
    if (frame->kind == FRAME_SPIKE || frame->stray_edge ||
        (host->has_last && frame->start + slack < host->last.start + UART_BITS(9.655))) {
        return false;
    }
    for (unsigned bit = 1; bit <= UART_STOP_BIT; bit++) {
        if (uart_edge_error(frame, bit) > UART_BITS(HOST_TOLERANCE * (bit < 3 ? 3 : bit)) + slack) {
            return false;
        }
    }
    return true;
}

static bool is_off_rate(const Bc759xHost *host, const UartFrame *frame) {
    const unsigned bit = uart_last_edge(frame);
    return uart_edge_error(frame, bit) > UART_BITS(0.03 * bit) + host->context->stream.resolution;
}

static void begin_pair(Bc759xHost *host, const UartFrame *frame) {
    const uint16_t command = (uint16_t)(frame->value << 8);
    Bc759xCause *pair = &host->pair;
    *pair = (Bc759xCause){true, command, frame->line, frame->start, BC759X_RULE_PICTURE, NULL};
    if (frame->start < host->context->ready_at + 5 * MILLISECOND) {
        mark(pair, BC759X_RULE_POWER_UP_READY, NULL);
    }
}

static void pair_byte(Bc759xHost *host, const UartFrame *frame, Time idle, bool first_expired) {
    const Bc759xFirstByte first = host->first;
    if (first == BC759X_FIRST_UNKNOWN) {
        doubt(host);
    } else if (first != BC759X_FIRST_NONE) {
        host->pair.command |= frame->value;
        if (is_off_rate(host, frame) || is_off_rate(host, &host->last)) {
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

static void hear_clean_frame(Bc759xHost *host, const UartFrame *frame) {
    const Time idle = frame->start - earlier(frame->start, host->idle_since);
    const bool was_waiting = host->first == BC759X_FIRST_WAITING;
    if (idle + ROUNDING >= host->context->limits->deadline) {
        host->first = BC759X_FIRST_NONE;
    } else if (was_waiting &&
               (idle > BC759X_PAIRING_TIME + ROUNDING || frame->kind == FRAME_BROKEN)) {
        host->first = BC759X_FIRST_PERHAPS;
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

void bc759x_host_frame(Bc759xHost *host, const UartFrame *frame) {
    host->action_count = 0;
    // A receiver that wakes inside a byte can make anything of it.
    const bool may_be_waking =
        frame->read_at >= host->context->quiet_until && frame->start < host->deaf_until;
    if (bc759x_host_is_clean(host, frame) && !may_be_waking && frame->start >= host->noisy_until) {
        hear_clean_frame(host, frame);
    } else {
        hear_noise(host);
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
