#include "chips/bc759x/checker/watch.h"

// Of the gaps that a scenario writes, for bit times that are rounded to a nanosecond.
#define ROUNDING (2 * MICROSECOND)
// A host that is 3.5% slow has bits that are 3.63% long.
#define HOST_TOLERANCE 0.0365

static void schedule(HostWatch *host) {
    host->due = earlier(earlier(host->uart.due, host->transcript.due), host->doubt_ends_at);
}

static void await_scan(Watch *watch) {
    HostWatch *host = &watch->host;
    host->oldest_doubt = host->newest_doubt;
    const Time round = watch->settling_time + watch->slowest_frame * 5 / 4;
    host->doubt_ends_at = later(watch->now, host->oldest_doubt + round);
}

// The chip may have done anything, a RESET included. Whether that began a delay shows in the scan.
static void doubt(Watch *watch) {
    HostWatch *host = &watch->host;
    state_forget(watch, &host->pair);
    transmitter_reset(watch, false);
    host->newest_doubt = watch->now;
    if (!host_in_doubt(host)) {
        await_scan(watch);
    }
}

static void end_doubt(Watch *watch) {
    HostWatch *host = &watch->host;
    host->doubt_ends_at = TIME_NEVER;
    if (watch->quarantine.muted ||
        watch->scan.last_lit_at < host->oldest_doubt + watch->settling_time) {
        state_forget(watch, &host->pair);
        host->deaf_until = later(host->deaf_until, host->newest_doubt + READY_TIME);
        host->first = host->first == FIRST_NONE ? FIRST_NONE : FIRST_UNKNOWN;
        host->noisy_until = later(host->noisy_until, host->idle_since + UART_BYTE_TIME);
    } else if (host->newest_doubt > host->oldest_doubt) {
        await_scan(watch);
    }
}

static void hear_noise(Watch *watch) {
    HostWatch *host = &watch->host;
    host->first = FIRST_UNKNOWN;
    host->has_last = false;
    host->idle_since = watch->now + UART_BYTE_TIME;
    host->noisy_until = host->idle_since;
    if (watch->now >= watch->quiet_until) {
        doubt(watch);
    }
}

void host_start(Watch *watch, bool mid_run) {
    HostWatch *host = &watch->host;
    *host = (HostWatch){.uart = uart_idle(!(pins_low(watch->pins) & BC759X_RX)),
                        .transcript = {.due = TIME_NEVER, .was_clean = true},
                        .deaf_until = watch->ready_at,
                        .doubt_ends_at = TIME_NEVER};
    if (mid_run) {
        // A capture is taken to begin between commands, unless it may begin inside a byte.
        host->noisy_until = watch->now + UART_BYTE_TIME;
        doubt(watch);
        // Nothing says that a command came just before, and a short capture has no time to spare.
        watch->state.scan_settled_at = watch->now;
    } else if (!watch_has(watch, BC759X_RX)) {
        state_forget(watch, &host->pair);
    }
    schedule(host);
}

static void take(Watch *watch, bool surely) {
    HostWatch *host = &watch->host;
    Cause *cause = &host->pair;
    if (cause->command == BC759X_RESET) {
        cause->rule = RULE_RESET_COMMAND;
    }
    if (!state_apply(watch, cause, surely)) {
        doubt(watch);
    } else if (cause->command == BC759X_RESET) {
        transmitter_reset(watch, surely && !host_in_doubt(host));
        host->deaf_until = watch->now + RESET_TIME;
    } else if (cause->command == BC759X_UART_SEND_0) {
        transmitter_ask(watch, cause, surely && !host_in_doubt(host));
    }
}

static void refuse(Watch *watch, const UartFrame *second, Bc759xRule rule, const char *note) {
    const UartFrame *first = &watch->host.last;
    const uint16_t command = (uint16_t)(first->value << 8 | second->value);
    state_refuse(watch, &(Cause){true, command, first->line, first->start, rule, note});
}

static void mark(Cause *cause, Bc759xRule rule, const char *note) {
    cause->rule = rule;
    cause->note = note;
}

// Whether every receiver that takes a host 3.5% off reads the frame as we do.
static bool is_clean(const Watch *watch, const UartFrame *frame) {
    const HostWatch *host = &watch->host;
    const Time slack = earlier(watch->stream.resolution, UART_BITS(0.1));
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

static bool is_off_rate(const Watch *watch, const UartFrame *frame) {
    const unsigned bit = uart_last_edge(frame);
    return uart_edge_error(frame, bit) > UART_BITS(0.03 * bit) + watch->stream.resolution;
}

static void begin_pair(Watch *watch, const UartFrame *frame) {
    const uint16_t command = (uint16_t)(frame->value << 8);
    Cause *pair = &watch->host.pair;
    *pair = (Cause){true, command, frame->line, frame->start, RULE_PICTURE, NULL};
    if (frame->start < watch->ready_at + 5 * MILLISECOND) {
        mark(pair, RULE_POWER_UP_READY, NULL);
    }
}

static void pair_byte(Watch *watch, const UartFrame *frame, Time idle, bool first_expired) {
    HostWatch *host = &watch->host;
    const FirstByte first = host->first;
    if (first == FIRST_UNKNOWN) {
        doubt(watch);
    } else if (first != FIRST_NONE) {
        host->pair.command |= frame->value;
        if (is_off_rate(watch, frame) || is_off_rate(watch, &host->last)) {
            mark(&host->pair, RULE_RX_BAUD, "sent over 3% off 9600 baud");
        } else if (idle > PAIRING_TIME / 2) {
            mark(&host->pair, RULE_DEADLINE, "whose second byte was slow but in time");
        }
        take(watch, first == FIRST_WAITING);
    }
    if (first == FIRST_WAITING) {
        host->first = FIRST_NONE;
        return;
    }
    host->first = first == FIRST_NONE ? FIRST_WAITING : FIRST_PERHAPS;
    begin_pair(watch, frame);
    if (host->has_last && host->last.kind == FRAME_BROKEN && idle <= PAIRING_TIME) {
        refuse(watch, frame, RULE_RX_FRAME_ERROR, "whose first byte had a frame error");
        mark(&host->pair, RULE_RX_FRAME_ERROR, "which followed a frame error");
    } else if (first_expired && idle < 2 * watch->limits->deadline) {
        refuse(watch, frame, RULE_DEADLINE, "whose second byte came after the deadline");
        mark(&host->pair, RULE_DEADLINE, "which followed a lone byte");
    }
}

static void hear_clean_frame(Watch *watch, const UartFrame *frame) {
    HostWatch *host = &watch->host;
    const Time idle = frame->start - earlier(frame->start, host->idle_since);
    const bool was_waiting = host->first == FIRST_WAITING;
    if (idle + ROUNDING >= watch->limits->deadline) {
        host->first = FIRST_NONE;
    } else if (was_waiting && (idle > PAIRING_TIME + ROUNDING || frame->kind == FRAME_BROKEN)) {
        host->first = FIRST_PERHAPS;
    }
    if (frame->read_at < watch->quiet_until) {
        if (host->first == FIRST_WAITING) {
            refuse(watch, frame, RULE_POWER_UP_QUIET, "which came in the power-up delay");
        }
        host->first = host->first == FIRST_NONE ? FIRST_WAITING : FIRST_NONE;
    } else if (frame->kind == FRAME_BYTE) {
        pair_byte(watch, frame, idle, was_waiting && host->first == FIRST_NONE);
    } else if (was_waiting && idle <= PAIRING_TIME) {
        refuse(watch, frame, RULE_RX_FRAME_ERROR, "whose second byte had a frame error");
    }
    host->last = *frame;
    host->has_last = true;
    host->idle_since = frame->start + UART_BYTE_TIME;
}

static void hear_frame(Watch *watch, const UartFrame *frame) {
    // A receiver that wakes inside a byte can make anything of it.
    const bool may_be_waking =
        frame->read_at >= watch->quiet_until && frame->start < watch->host.deaf_until;
    const bool clean = is_clean(watch, frame);
    transcript_frame(watch, frame, clean);
    if (clean && !may_be_waking && frame->start >= watch->host.noisy_until) {
        hear_clean_frame(watch, frame);
    } else {
        hear_noise(watch);
    }
}

void host_edge(Watch *watch, uint32_t line) {
    HostWatch *host = &watch->host;
    if (!uart_busy(&host->uart) && !host->uart.high) {
        // Only a low stop bit of the right length is a plain frame error.
        const Time length = watch->now - host->last.start;
        if (!host->has_last || length < UART_BITS(9.65) || length > UART_BITS(10.4)) {
            hear_noise(watch);
        }
        host->idle_since = later(host->idle_since, watch->now);
    }
    uart_edge(&host->uart, watch->now, line);
    transcript_edge(watch);
    schedule(host);
}

void host_expire(Watch *watch) {
    HostWatch *host = &watch->host;
    if (host->uart.due <= watch->now && uart_read(&host->uart)) {
        hear_frame(watch, &host->uart.frame);
    }
    if (host->transcript.due <= watch->now) {
        transcript_expire(watch);
    }
    if (host->doubt_ends_at <= watch->now) {
        end_doubt(watch);
    }
    schedule(host);
}
