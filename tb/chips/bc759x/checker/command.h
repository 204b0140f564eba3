// What the host's bytes mean to any correct chip.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_COMMAND_H
#define BCSIM_CHIPS_BC759X_CHECKER_COMMAND_H

#include "chips/bc759x/checker/context.h"

enum {
    BC759X_GLOBAL_CTL = 0xF0,
    BC759X_BLINK_SPEED = 0xF2,
    BC759X_DIM_CTL = 0xF3
};

// Why the pins should show what they should.
typedef struct {
    bool is_command; // and not power-up
    uint16_t command;
    uint32_t line;
    Time time;
    Bc759xRule rule;  // that it puts to the test, besides the picture
    const char *note; // what was special about the command, or NULL
    Time pause;       // between its bytes, if only that makes it uncertain; or 0
} Bc759xCause;

typedef enum {
    BC759X_TAKEN,
    BC759X_PERHAPS_TAKEN, // some designs take it, and others don't
    BC759X_REFUSED,       // no design may take it
    BC759X_ANYTHING,      // the chip may have done anything, a RESET included
    BC759X_UNKNOWN        // nothing new, but the registers can't be known
} Bc759xEffect;

typedef struct {
    Bc759xEffect effect;
    Bc759xCause cause;
    bool in_doubt; // an earlier command may have been a RESET, whose delay would swallow this one
} Bc759xAction;

typedef struct {
    char text[128];
} Bc759xWords;

bool bc759x_is_defined(const Bc759xContext *context, uint16_t command);
// The vendor's clear() sends these to BC7595 too, though they are past its table. They may clear
// blink bits.
bool bc759x_is_stray_clear(const Bc759xContext *context, uint16_t command);
// "after `81 89` on line 12, which followed a lone byte".
Bc759xWords bc759x_cause_words(const Bc759xCause *cause);

#endif
