// Holds the chip's key events to what the keys did.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_KEYS_H
#define BCSIM_CHIPS_BC759X_CHECKER_KEYS_H

#include "chips/bc759x/checker/transmitter.h"

typedef enum {
    TOLD_OPEN,
    TOLD_CLOSED,
    TOLD_UNKNOWN
} Told;

typedef struct {
    Told told;
    unsigned changes; // that the chip may still report
    bool waiting;     // for the time in which it must report the last
    Wait wait;
    Time changed_at;
    uint32_t line;
    bool single_change; // it was at rest before the last one
    bool held_at_reset; // and that is the change
} KeyTrack;

typedef struct {
    Time due;
    bool visible; // from the stream's keys, or from the pins of the matrix
    KeySet closed;
    KeyTrack track[MAX_KEYS];

    // The keys that changed last, if all had been at rest for long before.
    KeySet lone;
    Time changed_at;
    Time glitch_length; // if they have changed back at once, and nothing has moved since; or 0
} KeyWatch;

void keys_start(Watch *watch, bool mid_run);
void keys_change(Watch *watch, KeySet closed, uint32_t line);
void keys_expire(Watch *watch);

// The listener's event for a byte on TX, and then the judgement of it.
void keys_tell(Watch *watch, const UartFrame *frame);
void keys_hear(Watch *watch, const UartFrame *frame);

// True if the chip has nothing to report.
bool keys_at_rest(const Watch *watch);
// A RESET. Unless it was `clean`, nobody knows what the chip has told.
void keys_reset(Watch *watch, bool clean);
// A byte went by that can't be trusted.
void keys_blur(Watch *watch);
// A 00 went by that may be a reply. True if it may as well have been key 0.
bool keys_admit_zero(Watch *watch);

#endif
