// From the host's bytes to what the chip must, may and must not take as commands.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_HOST_H
#define BCSIM_CHIPS_BC759X_CHECKER_HOST_H

#include "chips/bc759x/checker/state.h"
#include "chips/bc759x/checker/transcript.h"

typedef enum {
    FIRST_NONE,
    FIRST_WAITING,
    FIRST_PERHAPS, // the last byte waits in some designs, and none in others
    FIRST_UNKNOWN
} FirstByte;

typedef struct {
    Time due;
    UartDecoder uart;
    Transcript transcript;

    FirstByte first;
    Cause pair;     // the command that `first` would begin
    UartFrame last; // the frame before the one under way
    bool has_last;
    Time idle_since;
    Time noisy_until;   // a receiver may be out of step with a frame that starts before then
    Time deaf_until;    // the chip may be in its delay
    Time oldest_doubt;  // the times of commands that may have been a RESET,
    Time newest_doubt;  // until the scan is seen to go on
    Time doubt_ends_at; // TIME_NEVER if there is none
} HostWatch;

// At power-on, or at the start of a capture.
void host_start(Watch *watch, bool mid_run);
void host_edge(Watch *watch, uint32_t line);
void host_expire(Watch *watch);

static inline bool host_in_doubt(const HostWatch *host) {
    return host->doubt_ends_at != TIME_NEVER;
}

#endif
