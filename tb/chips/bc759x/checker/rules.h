// The rules of BC7591 and BC7595, and the figures in which the two differ.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_RULES_H
#define BCSIM_CHIPS_BC759X_CHECKER_RULES_H

#include "core/verdict.h"

typedef enum {
    RULE_POWER_UP_QUIET,
    RULE_POWER_UP_READY,
    RULE_RESET_COMMAND,
    RULE_KNOWN_OUTPUTS,
    RULE_OPEN_DRAIN,
    RULE_SCAN_RATE,
    RULE_ONE_DIGIT,
    RULE_PICTURE,
    RULE_GHOST_LIGHT,
    RULE_DIM_STEPS,
    RULE_FULL_BRIGHTNESS,
    RULE_BLINK_RATE,
    RULE_TX_FRAME,
    RULE_TX_BIT_TIME,
    RULE_RX_BAUD,
    RULE_RX_FRAME_ERROR,
    RULE_DEADLINE,
    RULE_SEND_ZERO,
    RULE_KEY_VALUE,
    RULE_KEY_RESPONSE,
    RULE_KEY_GLITCH,
    RULE_KEY_ALTERNATION,
    RULE_KEY_ORDER,
    BC759X_RULE_COUNT
} Bc759xRule;

// Both are 0.3 ms short, since a scenario counts from time zero and not from the end of reset.
#define QUIET_TIME (269700 * MICROSECOND)
#define READY_TIME (329700 * MICROSECOND)
#define RESET_TIME (330 * MILLISECOND)
#define PAIRING_TIME (8 * MILLISECOND)

typedef struct {
    double least_scan_hz;
    double most_scan_hz;
    double blink_hz;   // at S = 1/2
    Time deadline;     // of idle line, after which a byte is a new command
    Time key_response; // Tcl + 2 Tdb
    Time key_glitch;   // Tdb / 3
} Bc759xLimits;

extern const Rule bc7591_rules[BC759X_RULE_COUNT];
extern const Rule bc7595_rules[BC759X_RULE_COUNT];
extern const Bc759xLimits bc7591_limits;
extern const Bc759xLimits bc7595_limits;

#endif
