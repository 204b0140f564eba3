// Cuts the light into slots, one for each digit and frame.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_SLOTS_H
#define BCSIM_CHIPS_BC759X_CHECKER_SLOTS_H

#include "board/leds.h"
#include "chips/bc759x/checker/lines.h"

// All the pulses of one digit line in one frame.
typedef struct {
    unsigned digit;
    Time start;
    uint64_t number; // among the slots of all digits
    bool missed;     // a frame went by with no pulse
    bool whole;      // it began after the decoding did
    bool stuck;      // the digit line never rose
    Time digit_on;
    Time led_on[MAX_SEGMENT_LINES];
    // How much of `digit_on` had passed when each LED first came on, and last went off.
    uint32_t led_from[MAX_SEGMENT_LINES];
    uint32_t led_until[MAX_SEGMENT_LINES];
    uint32_t unknown_lines;
} Bc759xSlot;

typedef struct {
    Time due; // of the end of the slot, or of a missed one
    bool open;
    Bc759xSlot slot;
} Bc759xDigitSlots;

typedef struct {
    const Bc759xContext *context;
    Time due;
    Time partial_until; // a slot that begins earlier may lack its first pulses
    uint64_t count;
    Bc759xDigitSlots digit[MAX_DIGIT_LINES];
} Bc759xSlots;

// Drops the slots under way.
void bc759x_slots_restart(Bc759xSlots *slots);
void bc759x_slots_expose(Bc759xSlots *slots, const Bc759xLight *light, Time length);
// A digit line went low. True if that ends its last slot, which is then in `ended`.
bool bc759x_slots_pulse(Bc759xSlots *slots, unsigned digit, Bc759xSlot *ended);
// The digit whose time is up.
unsigned bc759x_slots_due_digit(const Bc759xSlots *slots);
void bc759x_slots_expire(Bc759xSlots *slots, unsigned digit, bool still_on, Bc759xSlot *ended);

// When a digit that was lit at `time` has missed a frame.
static inline Time bc759x_missed_after(const Bc759xContext *context, Time time) {
    return time + context->chip->frame * 3 / 2;
}

#endif
