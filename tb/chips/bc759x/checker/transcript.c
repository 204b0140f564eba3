#include "chips/bc759x/checker/transcript.h"

#include <stdarg.h>
#include <stdio.h>

Bc759xTranscript bc759x_transcript_start(const Bc759xContext *context) {
    return (Bc759xTranscript){.context = context, .due = TIME_NEVER, .was_clean = true};
}

PRINTF_LIKE(3)
static void warn(const Bc759xContext *context, const UartFrame *frame, const char *format, ...) {
    char text[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    bc759x_emit(context, &(Event){.kind = EVENT_WARNING,
                                  .start = frame->start,
                                  .time = context->now,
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

static void tell_command(Bc759xTranscript *transcript, const UartFrame *first,
                         const UartFrame *second) {
    const Bc759xContext *context = transcript->context;
    const uint16_t word = (uint16_t)(first->value << 8 | second->value);
    const Command *command = chip_command(context->chip, first->value, second->value);
    const Label bytes = format_label("`%02X %02X`", first->value, second->value);
    const Label text = command_label(command, first->value, second->value);
    bc759x_emit(context, &(Event){.kind = EVENT_COMMAND,
                                  .start = first->start,
                                  .time = context->now,
                                  .value = first->value,
                                  .data = second->value,
                                  .line = first->line,
                                  .text = text.text});
    const Time idle = second->start - earlier(second->start, first->start + UART_BYTE_TIME);
    if (context->now < context->quiet_until) {
        warn(context, first, "%s came in the power-up delay, and is ignored", bytes.text);
        return;
    }
    if (first->start < context->ready_at) {
        warn(context, first, "%s came before 330 ms, and may fall in the power-up delay",
             bytes.text);
    } else if (first->start < transcript->reset_until) {
        warn(context, first, "%s came within 330 ms of RESET, and may fall in its delay",
             bytes.text);
    } else if (!command) {
        warn(context, first, "%s is undefined on %s", bytes.text, context->chip->title);
    } else if (!bc759x_is_defined(context, word)) {
        warn(context, first, "%s is undefined: the data is out of range for %s", bytes.text,
             command->name);
    } else if (idle > BC759X_PAIRING_TIME + UART_BITS(0.5)) {
        warn(context, first, "the bytes of %s are %s apart; only 8 ms is sure to pair", bytes.text,
             format_duration(idle).text);
    }
    if (word == BC759X_RESET) {
        transcript->reset_until = context->now + BC759X_RESET_TIME;
    }
}

void bc759x_transcript_line(Bc759xTranscript *transcript, const UartDecoder *rx) {
    const bool counts = transcript->has_first && !uart_busy(rx) && rx->high;
    transcript->due =
        counts ? transcript->context->now + 2 * transcript->context->chip->frame : TIME_NEVER;
}

void bc759x_transcript_frame(Bc759xTranscript *transcript, const UartFrame *frame, bool clean) {
    const Bc759xContext *context = transcript->context;
    if (frame->kind == FRAME_SPIKE) {
        warn(context, frame, "a spike on rx, which a chip may take for a start bit");
    } else {
        const bool whole = frame->kind == FRAME_BYTE;
        bc759x_emit(context, &(Event){.kind = whole ? EVENT_HOST_BYTE : EVENT_BROKEN_BYTE,
                                      .start = frame->start,
                                      .time = context->now,
                                      .value = frame->value,
                                      .line = frame->line});
        if (!whole) {
            warn(context, frame, "byte %02X has a frame error, and is dropped", frame->value);
        } else if (!clean && transcript->was_clean) {
            warn(context, frame, "byte %02X is not within 3.5%% of 9600 baud, or has a spike",
                 frame->value);
        }
    }
    transcript->was_clean = clean;
    if (frame->kind == FRAME_BYTE) {
        if (transcript->has_first) {
            tell_command(transcript, &transcript->first, frame);
        }
        transcript->has_first = !transcript->has_first;
        transcript->first = *frame;
    }
}

void bc759x_transcript_expire(Bc759xTranscript *transcript) {
    warn(transcript->context, &transcript->first,
         "byte %02X had no second byte in two frames, and is dropped", transcript->first.value);
    transcript->has_first = false;
    transcript->due = TIME_NEVER;
}
