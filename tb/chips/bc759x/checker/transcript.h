// Decodes the host's side into events: bytes, commands and warnings, paired as the datasheet's
// figures pair them. It judges nothing.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_TRANSCRIPT_H
#define BCSIM_CHIPS_BC759X_CHECKER_TRANSCRIPT_H

#include "board/uart_decoder.h"
#include "chips/bc759x/checker/command.h"

typedef struct {
    const Bc759xContext *context;
    Time due; // when the first byte is dropped
    bool has_first;
    UartFrame first;
    bool was_clean;
    Time reset_until; // the end of the delay that the last RESET may have begun
} Bc759xTranscript;

Bc759xTranscript bc759x_transcript_start(const Bc759xContext *context);
void bc759x_transcript_frame(Bc759xTranscript *transcript, const UartFrame *frame, bool clean);
// Call after each edge and frame of rx.
void bc759x_transcript_line(Bc759xTranscript *transcript, const UartDecoder *rx);
void bc759x_transcript_expire(Bc759xTranscript *transcript);

#endif
