#include <stdarg.h>
#include <stdio.h>

#include "chips/bc759x/checker/watch.h"

PRINTF_LIKE(3) static void warn(Watch *watch, const UartFrame *frame, const char *format, ...) {
    char text[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    watch_emit(watch, &(Event){.kind = EVENT_WARNING,
                               .start = frame->start,
                               .time = watch->now,
                               .value = frame->value,
                               .line = frame->line,
                               .text = text});
}

static Label command_label(const Command *command, uint8_t first, uint8_t second) {
    if (!command) {
        return format_label("%02X %02X: undefined", first, second);
    }
    if (command->operand_mask) {
        return format_label("%02X %02X: %s %02X %02X", first, second, command->name,
                            first & command->operand_mask, second);
    }
    if (command->least_data) {
        return format_label("%02X %02X: %s %02X", first, second, command->name, second);
    }
    return format_label("%02X %02X: %s", first, second, command->name);
}

static void tell_command(Watch *watch, const UartFrame *first, const UartFrame *second) {
    Transcript *transcript = &watch->host.transcript;
    const uint16_t word = (uint16_t)(first->value << 8 | second->value);
    const Command *command = chip_command(watch->chip, first->value, second->value);
    const Label bytes = format_label("`%02X %02X`", first->value, second->value);
    const Label text = command_label(command, first->value, second->value);
    watch_emit(watch, &(Event){.kind = EVENT_COMMAND,
                               .start = first->start,
                               .time = watch->now,
                               .value = first->value,
                               .data = second->value,
                               .line = first->line,
                               .text = text.text});
    const Time idle = second->start - earlier(second->start, first->start + UART_BYTE_TIME);
    if (watch->now < watch->quiet_until) {
        warn(watch, first, "%s came in the power-up delay, and is ignored", bytes.text);
        return;
    }
    if (first->start < watch->ready_at) {
        warn(watch, first, "%s came before 330 ms, and may fall in the power-up delay", bytes.text);
    } else if (first->start < transcript->reset_until) {
        warn(watch, first, "%s came within 330 ms of RESET, and may fall in its delay", bytes.text);
    } else if (!command) {
        warn(watch, first, "%s is undefined on %s", bytes.text, watch->chip->title);
    } else if (!state_defines(&watch->state, word)) {
        warn(watch, first, "%s is undefined: the data is out of range for %s", bytes.text,
             command->name);
    } else if (idle > PAIRING_TIME + UART_BITS(0.5)) {
        warn(watch, first, "the bytes of %s are %s apart; only 8 ms is sure to pair", bytes.text,
             format_duration(idle).text);
    }
    if (word == BC759X_RESET) {
        transcript->reset_until = watch->now + RESET_TIME;
    }
}

static void count_idle_from(Watch *watch, Time time) {
    Transcript *transcript = &watch->host.transcript;
    const UartDecoder *uart = &watch->host.uart;
    const bool counts = transcript->has_first && !uart_busy(uart) && uart->high;
    transcript->due = counts ? time + 2 * watch->chip->frame : TIME_NEVER;
}

void transcript_frame(Watch *watch, const UartFrame *frame, bool clean) {
    Transcript *transcript = &watch->host.transcript;
    if (frame->kind == FRAME_SPIKE) {
        warn(watch, frame, "a spike on rx, which a chip may take for a start bit");
    } else {
        const bool whole = frame->kind == FRAME_BYTE;
        watch_emit(watch, &(Event){.kind = whole ? EVENT_HOST_BYTE : EVENT_BROKEN_BYTE,
                                   .start = frame->start,
                                   .time = watch->now,
                                   .value = frame->value,
                                   .line = frame->line});
        if (!whole) {
            warn(watch, frame, "byte %02X has a frame error, and is dropped", frame->value);
        } else if (!clean && transcript->was_clean) {
            warn(watch, frame, "byte %02X is not within 3.5%% of 9600 baud, or has a spike",
                 frame->value);
        }
    }
    transcript->was_clean = clean;
    if (frame->kind == FRAME_BYTE) {
        if (transcript->has_first) {
            tell_command(watch, &transcript->first, frame);
        }
        transcript->has_first = !transcript->has_first;
        transcript->first = *frame;
    }
    count_idle_from(watch, watch->now);
}

void transcript_edge(Watch *watch) {
    count_idle_from(watch, watch->now);
}

void transcript_expire(Watch *watch) {
    Transcript *transcript = &watch->host.transcript;
    warn(watch, &transcript->first, "byte %02X had no second byte in two frames, and is dropped",
         transcript->first.value);
    transcript->has_first = false;
    transcript->due = TIME_NEVER;
}
