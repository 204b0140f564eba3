// Checks the light of each slot against what the registers must hold.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_PICTURE_H
#define BCSIM_CHIPS_BC759X_CHECKER_PICTURE_H

#include "chips/bc759x/checker/registers.h"
#include "chips/bc759x/checker/slots.h"

typedef struct {
    const Bc759xContext *context;
    uint64_t seen_right[BC759X_MAX_REGISTERS]; // the version of each register that last was
    unsigned missed[MAX_DIGIT_LINES];          // frames since the digit's last slot
} Bc759xPicture;

// What one frame of a digit showed, for the checks of dimming and blinking.
typedef struct {
    unsigned digit;
    Time time;
    uint32_t lit;
    uint32_t blinking; // the lines that must blink, and could be seen
    bool unclear;      // the frame tells nothing of blinking, nor hides anything
    Time on_time;      // of an LED that must be lit, or 0
} Bc759xView;

void bc759x_picture_restart(Bc759xPicture *picture);
Bc759xView bc759x_picture_check(Bc759xPicture *picture, const Bc759xRegisters *registers,
                                const Bc759xSlot *slot);

#endif
