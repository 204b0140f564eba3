// Checks the LEDs that are set but may be blinking, as in a capture that missed the commands which
// would tell. One that stays dark for longer than any blink is dead.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_DEAD_LEDS_H
#define BCSIM_CHIPS_BC759X_CHECKER_DEAD_LEDS_H

#include "chips/bc759x/checker/picture.h"

typedef struct {
    uint32_t followed;
    uint32_t was_lit;  // since each has been followed
    uint32_t was_dark; // likewise
    uint32_t suspect;  // was ever dark for more than a frame
    uint32_t blinks;   // was seen both lit and dark with no command between
    unsigned blind_frames;
    Time lit_at[MAX_SEGMENT_LINES]; // or first followed
} Bc759xDigitLife;

typedef struct {
    const Bc759xContext *context;
    Time longest_dark; // that a blink allows, as last known
    Bc759xDigitLife digit[MAX_DIGIT_LINES];
} Bc759xDeadLeds;

void bc759x_dead_leds_check(Bc759xDeadLeds *leds, const Bc759xRegisters *registers,
                            const Bc759xView *view);
void bc759x_dead_leds_lose_sight(Bc759xDeadLeds *leds);
// Takes back the picture's pass if an LED may be dead, and the stream was too short to tell.
void bc759x_dead_leds_finish(const Bc759xDeadLeds *leds);

#endif
