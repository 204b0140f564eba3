// The host's side as events: bytes, commands and warnings, paired as the datasheet's figures pair
// them. It judges nothing.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_TRANSCRIPT_H
#define BCSIM_CHIPS_BC759X_CHECKER_TRANSCRIPT_H

#include "board/uart_decoder.h"

typedef struct Watch Watch;

typedef struct {
    Time due; // when the first byte is dropped
    bool has_first;
    UartFrame first;
    bool was_clean;
    Time reset_until; // the end of the delay that the last RESET may have begun
} Transcript;

void transcript_frame(Watch *watch, const UartFrame *frame, bool clean);
// Call after the decoder has had the edge.
void transcript_edge(Watch *watch);
void transcript_expire(Watch *watch);

#endif
