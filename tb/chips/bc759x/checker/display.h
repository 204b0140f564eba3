// The path of the light, from the lines through the slots to each check of them.
//
//     light -> slots -> scan
//                `----> picture -> dimming, blink, dead_leds, deadline
#ifndef BCSIM_CHIPS_BC759X_CHECKER_DISPLAY_H
#define BCSIM_CHIPS_BC759X_CHECKER_DISPLAY_H

#include "chips/bc759x/checker/blink.h"
#include "chips/bc759x/checker/dead_leds.h"
#include "chips/bc759x/checker/deadline.h"
#include "chips/bc759x/checker/dimming.h"
#include "chips/bc759x/checker/matrix.h"
#include "chips/bc759x/checker/quarantine.h"
#include "chips/bc759x/checker/scan.h"

typedef struct {
    const Bc759xContext *context;
    const Bc759xRegisters *registers;
    const Bc759xMatrix *matrix;
    Bc759xLight light; // as last told to the listener
    Time since;
    bool powered;
    Time last_lit_at;       // when a digit last came on
    uint32_t last_segments; // those that were high then

    Bc759xSlots slots;
    Bc759xScan scan;
    Bc759xPicture picture;
    Bc759xDimming dimming;
    Bc759xBlink blink;
    Bc759xDeadLeds dead_leds;
    Bc759xDeadline deadline;
    Bc759xQuarantine quarantine;
} Bc759xDisplay;

void bc759x_display_open(Bc759xDisplay *display, const Bc759xContext *context,
                         const Bc759xRegisters *registers, const Bc759xMatrix *matrix);
void bc759x_display_start(Bc759xDisplay *display);
void bc759x_display_stop(Bc759xDisplay *display);
void bc759x_display_light(Bc759xDisplay *display, Bc759xLight light, uint32_t line);
// A key is or was closed, which may have pulled a digit line low.
void bc759x_display_note_key(Bc759xDisplay *display);
// At `slots.due`. If the chip `may_sleep`, in the delay of a RESET, darkness is no fault.
void bc759x_display_expire_slot(Bc759xDisplay *display, bool may_sleep);
// At `quarantine.due`.
void bc759x_display_expire_quarantine(Bc759xDisplay *display, KeySet closed);
void bc759x_display_finish(Bc759xDisplay *display, KeySet closed, bool mid_run);

#endif
