#include "chips/bc759x/checker/transcript.h"

#include <stdarg.h>
#include <stdio.h>

Bc759xTranscript bc759x_transcript_start(const Bc759xContext *context) {
    return (Bc759xTranscript){.context = context, .due = TIME_NEVER};
}

void bc759x_warn(const Bc759xContext *context, const char *topic, const UartFrame *frame,
                 const char *format, ...) {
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
                                  .text = text,
                                  .topic = topic});
}

static Label command_label(const Bc759xContext *context, uint8_t first, uint8_t second) {
    const Command *command = chip_command(context->chip, first, second);
    if (bc759x_is_stray_clear(context, (uint16_t)(first << 8 | second))) {
        return format_label("%02X %02X: part of the vendor's clear()", first, second);
    }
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

static void warn_of_timing(const Bc759xTranscript *transcript, const UartFrame *first,
                           const UartFrame *second, const char *bytes) {
    const Bc759xContext *context = transcript->context;
    const Time idle = second->start - earlier(second->start, first->start + UART_BYTE_TIME);
    if (second->read_at < context->quiet_until) {
        bc759x_warn(context, "power-up delay", first,
                    "%s came in the power-up delay, and is ignored", bytes);
    } else if (first->start < context->ready_at) {
        bc759x_warn(context, "power-up delay", first,
                    "%s came before 330 ms, and may fall in the power-up delay", bytes);
    } else if (first->start < transcript->reset_until) {
        bc759x_warn(context, "reset delay", first,
                    "%s came within 330 ms of RESET, and may fall in its delay", bytes);
    }
    if (idle > BC759X_PAIRING_TIME + UART_BITS(0.5)) {
        bc759x_warn(context, "late second byte", first,
                    "the bytes of %s are %s apart; only 8 ms is sure to pair", bytes,
                    format_duration(idle).text);
    }
}

static void warn_of_meaning(const Bc759xContext *context, const UartFrame *first, uint16_t word,
                            const char *bytes) {
    const Command *command = chip_command(context->chip, first->value, word & 0xFF);
    if (bc759x_is_stray_clear(context, word)) {
        return;
    }
    if (!command) {
        bc759x_warn(context, "undefined command", first, "%s is undefined on %s", bytes,
                    context->chip->title);
    } else if (!bc759x_is_defined(context, word)) {
        bc759x_warn(context, "data out of range", first,
                    "%s is undefined: the data is out of range for %s", bytes, command->name);
    } else if (word == BC759X_BLINK_SPEED << 8) {
        bc759x_warn(
            context, "blink speed 0", first,
            "%s sets a blink speed of 0, which has no defined rate; GLOBAL_CTL 01 stops blinking",
            bytes);
    }
}

static void tell_command(Bc759xTranscript *transcript, const UartFrame *first,
                         const UartFrame *second) {
    const Bc759xContext *context = transcript->context;
    const uint16_t word = (uint16_t)(first->value << 8 | second->value);
    const Label bytes = format_label("`%02X %02X`", first->value, second->value);
    const Label text = command_label(context, first->value, second->value);
    bc759x_emit(context, &(Event){.kind = EVENT_COMMAND,
                                  .start = first->start,
                                  .time = second->read_at,
                                  .value = first->value,
                                  .data = second->value,
                                  .line = first->line,
                                  .text = text.text});
    warn_of_timing(transcript, first, second, bytes.text);
    warn_of_meaning(context, first, word, bytes.text);
    if (word == BC759X_RESET && second->read_at >= context->quiet_until) {
        transcript->reset_until = second->read_at + BC759X_RESET_TIME;
    }
}

void bc759x_transcript_line(Bc759xTranscript *transcript, const UartDecoder *rx) {
    const bool counts = !uart_busy(rx) && (transcript->has_first || !rx->high);
    transcript->due =
        counts ? transcript->context->now + 2 * transcript->context->chip->frame : TIME_NEVER;
}

void bc759x_transcript_byte(const Bc759xTranscript *transcript, const UartFrame *frame) {
    if (frame->kind != FRAME_SPIKE) {
        bc759x_emit(
            transcript->context,
            &(Event){.kind = frame->kind == FRAME_BYTE ? EVENT_HOST_BYTE : EVENT_BROKEN_BYTE,
                     .start = frame->start,
                     .time = frame->read_at,
                     .value = frame->value,
                     .line = frame->line});
    }
}

void bc759x_transcript_pair(Bc759xTranscript *transcript, const UartFrame *frame, bool clean) {
    const Bc759xContext *context = transcript->context;
    if (frame->kind == FRAME_SPIKE) {
        bc759x_warn(context, "short start bit", frame,
                    "rx is low for less than half a bit: a spike, or a host far above 9600 baud");
        return;
    }
    if (!clean) {
        bc759x_warn(context, "baud", frame,
                    "byte %02X is not within 3.5%% of 9600 baud, or has a spike", frame->value);
    }
    if (frame->kind == FRAME_BROKEN) {
        bc759x_warn(context, "frame error", frame,
                    "byte %02X has a frame error, and is dropped; the chip takes 8N1",
                    frame->value);
        return;
    }
    if (transcript->has_first) {
        tell_command(transcript, &transcript->first, frame);
    }
    transcript->has_first = !transcript->has_first;
    transcript->first = *frame;
}

void bc759x_transcript_expire(Bc759xTranscript *transcript, const UartDecoder *rx) {
    const Bc759xContext *context = transcript->context;
    transcript->due = TIME_NEVER;
    if (!rx->high) {
        bc759x_warn(context, "break", &rx->frame,
                    "rx stays low for over two frames, where an idle line is high");
        return;
    }
    bc759x_warn(context, "half a command", &transcript->first,
                "byte %02X had no second byte in two frames, and is dropped",
                transcript->first.value);
    transcript->has_first = false;
}
