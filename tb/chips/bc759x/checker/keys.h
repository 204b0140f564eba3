// Checks the chip's key events against what the keys did.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_KEYS_H
#define BCSIM_CHIPS_BC759X_CHECKER_KEYS_H

#include "chips/bc759x/checker/tx_line.h"

typedef enum {
    BC759X_TOLD_OPEN,
    BC759X_TOLD_CLOSED,
    BC759X_TOLD_UNKNOWN
} Bc759xTold;

typedef struct {
    Bc759xTold told;
    unsigned changes; // that the chip may still report
    bool waiting;     // for the time in which it must report the last
    Bc759xWait wait;
    Time changed_at;
    uint32_t line;
    bool single_change; // it was at rest before the last one
    bool held_at_reset; // and that is the change
} Bc759xKeyTrack;

typedef struct {
    const Bc759xContext *context;
    const Bc759xTxLine *line;
    Time due;
    bool visible; // from the stream's keys, or from the pins of the matrix
    KeySet closed;
    Bc759xKeyTrack track[MAX_KEYS];

    // The keys that changed last, if all had been at rest for long before.
    KeySet lone;
    Time changed_at;
    Time glitch_length; // if they have changed back at once, and nothing has moved since; or 0
} Bc759xKeys;

void bc759x_keys_start(Bc759xKeys *keys, KeySet closed, bool mid_run);
void bc759x_keys_change(Bc759xKeys *keys, KeySet closed, uint32_t line);
void bc759x_keys_expire(Bc759xKeys *keys);
// The stream begins or ceases to show what the keys do.
void bc759x_keys_set_visible(Bc759xKeys *keys, bool visible);
// The chip is in no delay, though it seemed that it might be.
void bc759x_keys_wake(Bc759xKeys *keys);

// The listener's event for a byte on TX, and then the judgement of it.
void bc759x_keys_tell(Bc759xKeys *keys, const UartFrame *frame);
void bc759x_keys_hear(Bc759xKeys *keys, const UartFrame *frame);

// True if the chip has nothing to report.
bool bc759x_keys_at_rest(const Bc759xKeys *keys);
// Unless the chip `surely` took a RESET, nobody knows what it has told.
void bc759x_keys_reset(Bc759xKeys *keys, bool surely);
// A report that may be from before the RESET, or from after it.
void bc759x_keys_admit(Bc759xKeys *keys, const UartFrame *frame);
// A byte went by that can't be trusted.
void bc759x_keys_blur(Bc759xKeys *keys);
// A 00 went by that may be a reply. True if it may as well have been key 0.
bool bc759x_keys_admit_zero(Bc759xKeys *keys);

#endif
