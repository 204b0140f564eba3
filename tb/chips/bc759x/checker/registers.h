// Predicts what the chip's registers must hold, as far as the host's commands tell.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_REGISTERS_H
#define BCSIM_CHIPS_BC759X_CHECKER_REGISTERS_H

#include "bc759x_registers.h"
#include "chips/bc759x/checker/command.h"

typedef struct {
    Time settled_at;
    Time proof_from; // light from then on tests `cause.rule`
    Bc759xCause cause;
    uint8_t at_stake; // the bits that taking or losing that command decides
    uint64_t version; // goes up with each new cause
} Bc759xRegister;

typedef struct {
    const Bc759xContext *context;
    // A bit is known where the two agree.
    bc759x_registers_t least;
    bc759x_registers_t most;
    Bc759xRegister history[BC759X_MAX_REGISTERS];
    Bc759xCause latest;
    Time scan_settled_at;  // after a change of brightness, or a reset
    Time blink_settled_at; // after a command that may restart the phase
    Time wraps_by;         // a blink counter that a lower S has left behind is back at 0
} Bc759xRegisters;

// The LEDs of one digit, one bit a segment line.
typedef struct {
    uint32_t settled;  // the others can't be judged, and are in no mask below
    uint32_t set;      // surely 1, and the display may be on
    uint32_t steady;   // lit all the time, if the display is on
    uint32_t blinking; // likewise
    uint32_t possible; // the others are dark
} Bc759xExpected;

void bc759x_registers_start(Bc759xRegisters *registers, bool mid_run);
void bc759x_registers_follow(Bc759xRegisters *registers, const Bc759xAction *action);
// S, or -1 if it isn't known.
int bc759x_registers_speed(const Bc759xRegisters *registers);
// What a digit must have shown in every frame from `since` on.
Bc759xExpected bc759x_registers_expect(const Bc759xRegisters *registers, unsigned digit,
                                       Time since);

#endif
