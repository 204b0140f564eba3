// The rules of BCT72328S, in the order of a checker's results.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_RULES_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_RULES_H

#include "core/verdict.h"

typedef enum {
    BCT_DEFAULTS,
    BCT_DISPLAY_ON,
    BCT_DISPLAY_OFF,
    BCT_ONE_GRID,
    BCT_FRAME,
    BCT_FRAME_OFF,
    BCT_PULSE_WIDTH,
    BCT_PICTURE,
    BCT_TRANSPOSITION,
    BCT_MODE_SEGMENTS,
    BCT_NEW_MODE,
    BCT_SAME_MODE,
    BCT_ADDRESS_INCREMENT,
    BCT_ADDRESS_FIXED,
    BCT_ADDRESS_LIMIT,
    BCT_ABORTED_BYTE,
    BCT_SERIAL_TIMING,
    BCT_KEY_DATA,
    BCT_NO_DEBOUNCE,
    BCT_KEY_SCAN_STOP,
    BCT_KEY_SCAN_OFF,
    BCT_DOUT_EDGE,
    BCT_DOUT_RELEASE,
    BCT_DOUT_OPEN_DRAIN,
    BCT_NO_X,
    BCT_RULE_COUNT
} BctRule;

// A set of rules has one bit for each.
#define BCT_RULE_BIT(rule) ((uint32_t)1 << (rule))

extern const Rule bct72328s_rules[BCT_RULE_COUNT];

#endif
