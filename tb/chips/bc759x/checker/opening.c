#include "chips/bc759x/checker/opening.h"

// No command has a longer pause in it.
#define PAUSE (BC759X_PAIRING_TIME + UART_BYTE_TIME)
// Nor has it this one, from a host that has sent three bytes in a row with none.
#define SHORT_PAUSE (2 * MILLISECOND)

void bc759x_opening_start(Bc759xOpening *opening, const Bc759xContext *context, bool mid_run) {
    *opening = (Bc759xOpening){.context = context,
                               .active = mid_run,
                               .due = mid_run ? context->now + PAUSE : TIME_NEVER,
                               .started_at = context->now};
}

void bc759x_opening_line(Bc759xOpening *opening, const UartDecoder *rx) {
    if (uart_busy(rx)) {
        opening->due = TIME_NEVER;
    }
}

static bool may_begin_inside_byte(const Bc759xOpening *opening) {
    return opening->frames[0].start < opening->started_at + 2 * UART_BYTE_TIME;
}

bool bc759x_opening_add(Bc759xOpening *opening, const UartFrame *frame, bool clean, bool trusted) {
    const unsigned index = opening->count++;
    const bool follows = index && frame->start < opening->frames[index - 1].start + UART_BITS(15);
    opening->run = follows ? opening->run + 1 : 1;
    opening->frames[index] = *frame;
    opening->clean[index] = clean;
    if (trusted && frame->kind == FRAME_BYTE) {
        opening->trusted++;
    } else {
        opening->disturbed |= opening->trusted || !may_begin_inside_byte(opening);
    }
    opening->due = opening->context->now + (opening->run >= 3 ? SHORT_PAUSE : PAUSE);
    return opening->count < BC759X_OPENING_FRAMES;
}

void bc759x_opening_end(Bc759xOpening *opening, Bc759xTranscript *transcript, bool paused) {
    if (!opening->active) {
        return;
    }
    opening->active = false;
    opening->due = TIME_NEVER;
    unsigned next = 0;
    bool all_clean = true;
    for (unsigned i = 0; i < opening->count; i++) {
        all_clean &= opening->clean[i] && opening->frames[i].kind == FRAME_BYTE;
    }
    if (!all_clean && may_begin_inside_byte(opening) && !opening->disturbed) {
        next = opening->count - opening->trusted + opening->trusted % 2;
        bc759x_warn(opening->context, "start of the capture", opening->frames,
                    "the first bytes on rx can't be read: the capture begins inside one, or the "
                    "host is off 9600 baud");
    } else if (all_clean && paused && opening->count % 2) {
        next = 1;
        bc759x_warn(opening->context, "start of the capture", opening->frames,
                    "byte %02X is taken for the end of a command that began before the capture",
                    opening->frames[0].value);
    }
    for (; next < opening->count; next++) {
        bc759x_transcript_pair(transcript, &opening->frames[next], opening->clean[next]);
    }
}
