// Predicts, from the host's bytes, what the chip must, may and must not take as commands.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_HOST_H
#define BCSIM_CHIPS_BC759X_CHECKER_HOST_H

#include "board/uart_decoder.h"
#include "chips/bc759x/checker/command.h"

enum {
    BC759X_OPENING_FRAMES = 128
};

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
    bool has_begun;    // a command, since the power-up delay
    bool doubts_start; // of a capture, which may lie in a delay
    Time idle_since;
    Time noisy_until;   // a receiver may be out of step with a frame that starts before then
    Time deaf_until;    // the chip may be in its delay
    Time oldest_doubt;  // the times of commands that may have been a RESET,
    Time newest_doubt;  // until the scan is seen to go on
    Time doubt_ends_at; // TIME_NEVER if there is none

    // What the last call found.
    Bc759xAction actions[BC759X_OPENING_FRAMES / 2];
    unsigned action_count;
} Bc759xHost;

// At power-on, or at the start of a capture.
void bc759x_host_start(Bc759xHost *host, bool mid_run);
// Whether every correct receiver reads the frame as we do.
bool bc759x_host_is_clean(const Bc759xHost *host, const UartFrame *frame);
// False if the chip may have read something else.
bool bc759x_host_frame(Bc759xHost *host, const UartFrame *frame);
// A pause shows that these bytes, the last of a capture's opening, ended with a whole command.
void bc759x_host_catch_up(Bc759xHost *host, const UartFrame *bytes, unsigned count);
// rx rose outside a frame.
void bc759x_host_end_break(Bc759xHost *host);
// At `doubt_ends_at`. A digit was last seen to come on at `lit_at`. True if that shows that a
// capture began in no delay.
bool bc759x_host_end_doubt(Bc759xHost *host, Time lit_at);

static inline bool bc759x_host_in_doubt(const Bc759xHost *host) {
    return host->doubt_ends_at != TIME_NEVER;
}

#endif
