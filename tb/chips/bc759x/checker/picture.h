// Checks the light of each slot against what the registers must hold.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_PICTURE_H
#define BCSIM_CHIPS_BC759X_CHECKER_PICTURE_H

#include "chips/bc759x/checker/registers.h"
#include "chips/bc759x/checker/slots.h"

typedef struct {
    uint64_t seen_right; // the version that last was
    uint64_t seen_wrong;
    Bc759xRule broken; // by that one
} Bc759xShown;

typedef struct {
    const Bc759xContext *context;
    Bc759xShown shown[BC759X_MAX_REGISTERS];
    unsigned missed[MAX_DIGIT_LINES]; // frames since the digit's last slot
    Time first_slot_at;
    Time scanned_at[MAX_DIGIT_LINES]; // the start of each digit's last slot that a capture can't
                                      // lose
    Time lit_at;                      // the start of the last slot with real light, or 0
} Bc759xPicture;

// What one frame of a digit showed, for the checks that span frames. One bit a segment line.
typedef struct {
    unsigned digit;
    Time time;
    bool unclear; // the frame tells them nothing, nor hides anything
    uint32_t judged;
    uint32_t lit;
    uint32_t faint;    // lit against the brightest LED, but not against the digit line
    uint32_t blinking; // those that must blink, and could be seen
    uint32_t unsteady; // those that are set and shown, and may blink
    Time on_time;      // of an LED that must be lit, or 0
} Bc759xView;

void bc759x_picture_restart(Bc759xPicture *picture);
Bc759xView bc759x_picture_check(Bc759xPicture *picture, const Bc759xRegisters *registers,
                                const Bc759xSlot *slot);
// An LED that must be dark was on for `ghost`, where a lit one is for `lit_time`.
void bc759x_check_ghost(const Bc759xContext *context, unsigned digit, unsigned line, Time time,
                        Time ghost, Time lit_time);

#endif
