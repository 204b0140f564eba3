// Predicts, from the host's bytes, what the chip must, may and must not take as commands.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_HOST_H
#define BCSIM_CHIPS_BC759X_CHECKER_HOST_H

#include "board/uart_decoder.h"
#include "chips/bc759x/checker/command.h"

typedef enum {
    BC759X_FIRST_NONE,
    BC759X_FIRST_WAITING,
    BC759X_FIRST_PERHAPS, // the last byte waits in some designs, and none in others
    BC759X_FIRST_UNKNOWN
} Bc759xFirstByte;

typedef struct {
    const Bc759xContext *context;
    Bc759xFirstByte first;
    Bc759xCause pair; // the command that `first` would begin
    UartFrame last;   // the frame before the one under way
    bool has_last;
    Time idle_since;
    Time noisy_until;   // a receiver may be out of step with a frame that starts before then
    Time deaf_until;    // the chip may be in its delay
    Time oldest_doubt;  // the times of commands that may have been a RESET,
    Time newest_doubt;  // until the scan is seen to go on
    Time doubt_ends_at; // TIME_NEVER if there is none

    // What the last call found.
    Bc759xAction actions[2];
    unsigned action_count;
} Bc759xHost;

// At power-on, or at the start of a capture.
void bc759x_host_start(Bc759xHost *host, bool mid_run);
// Whether every receiver that takes a host 3.5% off reads the frame as we do.
bool bc759x_host_is_clean(const Bc759xHost *host, const UartFrame *frame);
void bc759x_host_frame(Bc759xHost *host, const UartFrame *frame);
// rx rose outside a frame.
void bc759x_host_end_break(Bc759xHost *host);
// At `doubt_ends_at`. A digit was last seen to come on at `lit_at`.
void bc759x_host_end_doubt(Bc759xHost *host, Time lit_at);

static inline bool bc759x_host_in_doubt(const Bc759xHost *host) {
    return host->doubt_ends_at != TIME_NEVER;
}

#endif
