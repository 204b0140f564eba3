// Decodes the host's side into events: bytes, commands and warnings, paired as the datasheet's
// figures pair them. It judges nothing.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_TRANSCRIPT_H
#define BCSIM_CHIPS_BC759X_CHECKER_TRANSCRIPT_H

#include "board/uart_decoder.h"
#include "chips/bc759x/checker/command.h"

typedef struct {
    const Bc759xContext *context;
    Time due; // when the first byte is dropped, or a low line is a break
    bool has_first;
    UartFrame first;

    Time reset_until; // the end of the delay that the last RESET may have begun
} Bc759xTranscript;

Bc759xTranscript bc759x_transcript_start(const Bc759xContext *context);
// Each frame goes to both, but may go to the second later.
void bc759x_transcript_byte(const Bc759xTranscript *transcript, const UartFrame *frame);
void bc759x_transcript_pair(Bc759xTranscript *transcript, const UartFrame *frame, bool clean);
// Call after each edge and frame of rx.
void bc759x_transcript_line(Bc759xTranscript *transcript, const UartDecoder *rx);
void bc759x_transcript_expire(Bc759xTranscript *transcript, const UartDecoder *rx);
// `topic` names the kind of mistake.
void bc759x_warn(const Bc759xContext *context, const char *topic, const UartFrame *frame,
                 const char *format, ...) PRINTF_LIKE(4);

#endif
