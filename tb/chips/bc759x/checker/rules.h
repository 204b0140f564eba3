// The rules of BC7591 and BC7595, and the figures in which the two differ.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_RULES_H
#define BCSIM_CHIPS_BC759X_CHECKER_RULES_H

#include "core/verdict.h"

typedef enum {
    BC759X_RULE_POWER_UP_QUIET,
    BC759X_RULE_POWER_UP_READY,
    BC759X_RULE_RESET_COMMAND,
    BC759X_RULE_KNOWN_OUTPUTS,
    BC759X_RULE_OPEN_DRAIN,
    BC759X_RULE_SCAN_RATE,
    BC759X_RULE_ONE_DIGIT,
    BC759X_RULE_PICTURE,
    BC759X_RULE_GHOST_LIGHT,
    BC759X_RULE_DIM_STEPS,
    BC759X_RULE_FULL_BRIGHTNESS,
    BC759X_RULE_BLINK_RATE,
    BC759X_RULE_TX_FRAME,
    BC759X_RULE_TX_BIT_TIME,
    BC759X_RULE_RX_BAUD,
    BC759X_RULE_RX_FRAME_ERROR,
    BC759X_RULE_DEADLINE,
    BC759X_RULE_SEND_ZERO,
    BC759X_RULE_KEY_VALUE,
    BC759X_RULE_KEY_RESPONSE,
    BC759X_RULE_KEY_GLITCH,
    BC759X_RULE_KEY_ALTERNATION,
    BC759X_RULE_KEY_ORDER,
    BC759X_RULE_COUNT
} Bc759xRule;

// Both are 0.3 ms short, since a scenario counts from time zero and not from the end of reset.
#define BC759X_QUIET_TIME (269700 * MICROSECOND)
#define BC759X_READY_TIME (329700 * MICROSECOND)
#define BC759X_RESET_TIME (330 * MILLISECOND)
#define BC759X_PAIRING_TIME (8 * MILLISECOND)
#define BC759X_BLINK_TOLERANCE 0.05

typedef struct {
    double least_scan_hz;
    double most_scan_hz;
    double blink_hz;     // at S = 1/2
    Time deadline;       // of idle line, after which a byte is a new command
    Time usual_deadline; // a shorter one gets a warning
    Time key_response;   // Tcl + 2 Tdb
    Time key_glitch;     // Tdb / 3
} Bc759xLimits;

extern const Rule bc7591_rules[BC759X_RULE_COUNT];
extern const Rule bc7595_rules[BC759X_RULE_COUNT];
extern const Bc759xLimits bc7591_limits;
extern const Bc759xLimits bc7595_limits;

#endif
