// What the chip's registers must hold, as far as the host's commands tell.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_STATE_H
#define BCSIM_CHIPS_BC759X_CHECKER_STATE_H

#include "bc759x_registers.h"
#include "chips/bc759x/checker/rules.h"

typedef struct Watch Watch;

// Why a register should show what it should.
typedef struct {
    bool is_command; // and not power-up
    uint16_t command;
    uint32_t line;
    Time time;
    Bc759xRule rule;  // that the register puts to the test, besides the picture
    const char *note; // what was special about the command, or NULL
} Cause;

typedef struct {
    Time settled_at;
    Time proof_from; // light from then on tests `cause.rule`
    Cause cause;
    bool seen_right;
} RegisterWatch;

typedef struct {
    // A bit is known where the two agree.
    bc759x_registers_t least;
    bc759x_registers_t most;
    RegisterWatch registers[BC759X_MAX_REGISTERS];
    Cause latest;
    Time scan_settled_at;  // after a change of brightness, or a reset
    Time blink_settled_at; // after a command that may restart the phase
    Time speed_changed_at; // 0 once the new speed has shown
} ChipState;

// The LEDs of one register.
typedef struct {
    uint8_t steady;   // lit all the time, if the display is on
    uint8_t blinking; // likewise
    uint8_t possible; // the others are dark
} Expected;

void state_power_up(Watch *watch);
void state_forget(Watch *watch, const Cause *cause);
// False, with nothing changed, if the command is undefined.
bool state_apply(Watch *watch, const Cause *cause, bool surely_taken);
// The chip must not take this command: the registers that it would change test `cause->rule`.
void state_refuse(Watch *watch, const Cause *cause);

bool state_defines(const ChipState *state, uint16_t command);
Expected state_expected(const ChipState *state, unsigned address);
// "after `81 89` on line 12".
Label cause_label(const Cause *cause);

#endif
