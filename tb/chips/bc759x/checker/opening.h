// A capture can begin between the two bytes of a command. So its first bytes are kept until the
// host pauses, and then paired from the last one back.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_OPENING_H
#define BCSIM_CHIPS_BC759X_CHECKER_OPENING_H

#include "chips/bc759x/checker/host.h"
#include "chips/bc759x/checker/transcript.h"

typedef struct {
    const Bc759xContext *context;
    bool active;
    Time due; // the end of the pause, or TIME_NEVER in a frame
    Time started_at;
    unsigned run; // the latest frames that came back to back
    UartFrame frames[BC759X_OPENING_FRAMES];
    bool clean[BC759X_OPENING_FRAMES];
    unsigned count;
    unsigned trusted; // the latest frames that the chip has read as we did
    bool disturbed;   // by noise that the capture's start doesn't explain
} Bc759xOpening;

void bc759x_opening_start(Bc759xOpening *opening, const Bc759xContext *context, bool mid_run);
// Call after each edge of rx.
void bc759x_opening_line(Bc759xOpening *opening, const UartDecoder *rx);
// False if there is no room for another.
bool bc759x_opening_add(Bc759xOpening *opening, const UartFrame *frame, bool clean, bool trusted);
// Gives the frames to the transcript. Unless the host has `paused`, they are paired from the first.
void bc759x_opening_end(Bc759xOpening *opening, Bc759xTranscript *transcript, bool paused);

#endif
