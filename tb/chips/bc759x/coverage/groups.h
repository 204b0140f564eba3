// The coverage model of BC7591 and BC7595: its groups, and how their bins are numbered.
#ifndef BCSIM_CHIPS_BC759X_COVERAGE_GROUPS_H
#define BCSIM_CHIPS_BC759X_COVERAGE_GROUPS_H

#include "chips/bc759x/coverage/kinds.h"
#include "core/chip.h"
#include "core/coverage.h"

typedef enum {
    GROUP_OPCODES,       // by opcode
    GROUP_VALUES,        // by value
    GROUP_PAIRS,         // by first kind, second kind and Bc759xInForce
    GROUP_SAME_REGISTER, // by first kind and second kind
    GROUP_AFTER_FF,      // by opcode
    GROUP_CIRCUMSTANCES, // by kind and Bc759xCircumstance
    GROUP_CLEAR,         // by the data of GLOBAL_CTL
    GROUP_PHASES,        // by byte and phase, and then by the phase of a late byte
    GROUP_OWN_PHASES,    // by phase, from the slot of the register's digit
    GROUP_STREAMS,       // by Bc759xStream
    GROUP_RECOVERY,      // by Bc759xMishap, and then by pause
    GROUP_SPEEDS,        // by place in bc759x_speeds
    GROUP_BIT_TIMES,     // by tenths, from FASTEST_TENTHS
    GROUP_KEYS,          // by key and Bc759xKeyCase
    GROUP_KEY_PAIRS,     // by bc759x_ordered_pair
    GROUP_GLITCHES,      // by Bc759xGlitchCase, and whether the key is held
    GROUP_BEFORE_RESET,  // by kind, and then one for a busy TX
    GROUP_AFTER_RESET,   // by kind
    GROUP_START,         // by Bc759xOrigin and Bc759xAspect
    GROUP_QUIET,         // one for the host, and then by the part of the columns
    GROUP_COMMANDS,      // by command
    GROUP_ALL_SPEEDS,    // by speed, from 1
    GROUP_TWO_KEYS,      // by bc759x_unordered_pair
    GROUP_LONG_QUIET,    // by Bc759xQuiet
    BC759X_GROUP_COUNT
} Bc759xGroup;

// Between the two commands of a pair.
typedef enum {
    IN_FORCE_BLINKING,
    IN_FORCE_DIMMING,
    IN_FORCE_DISPLAY_OFF,
    IN_FORCE_BUSY_TX,
    IN_FORCE_COUNT
} Bc759xInForce;

typedef enum {
    SENT_FAST,
    SENT_SLOW,
    SENT_AFTER_FRAME_ERROR,
    SENT_LATE,
    SENT_AFTER_LONE_BYTE,
    SENT_LATE_IN_THE_DARK, // a deadline that counts frames may stop with the display
    SENT_AFTER_LONE_BYTE_IN_THE_DARK,
    SENT_WITH_BLINK_OFF,
    SENT_WITH_BUSY_TX,
    CIRCUMSTANCE_COUNT
} Bc759xCircumstance;

typedef enum {
    KEY_PRESSED_ALONE,
    KEY_RELEASED_ALONE,
    KEY_IN_THE_DARK,
    KEY_AT_THE_DIMMEST,
    KEY_BEHIND_OTHERS,
    KEY_HELD_AT_POWER_UP,
    KEY_HELD_AT_RESET,
    KEY_CASE_COUNT
} Bc759xKeyCase;

typedef enum {
    GLITCH_ACROSS_COMMAND,
    GLITCH_ACROSS_SEND_0,
    GLITCH_IN_THE_DARK,
    GLITCH_DIMMED,
    GLITCH_CASE_COUNT
} Bc759xGlitchCase;

typedef enum {
    STREAM_UNBROKEN,
    STREAM_THROUGH_BLINK,
    STREAM_OF_ROTATIONS // BC7591 only
} Bc759xStream;

// Just before a command.
typedef enum {
    MISHAP_TWO_FRAME_ERRORS,
    MISHAP_FRAME_ERROR_WITH_BUSY_TX,
    MISHAP_LONE_BYTE_WITH_BUSY_TX,
    MISHAP_COUNT
} Bc759xMishap;

typedef enum {
    FROM_ZEROS,
    FROM_ONES,
    FROM_RANDOM,
    FROM_RESET,
    FROM_POWER_CYCLE,
    ORIGIN_COUNT
} Bc759xOrigin;

typedef enum {
    ASPECT_PICTURE,
    ASPECT_BLINK_BITS,
    ASPECT_SPEED,
    ASPECT_DIM_LEVEL,
    ASPECT_SWITCHES,
    ASPECT_COUNT
} Bc759xAspect;

typedef enum {
    QUIET_WITH_KEY,
    QUIET_WITH_NO_KEY,
    QUIET_COUNT
} Bc759xQuiet;

enum {
    FRAME_PHASES = 2048,
    OWN_PHASES = 128,
    LATE_PHASES = 32,
    CLEAR_SETTINGS = 3,
    COLUMN_PARTS = 3,
    STREAM_ROTATIONS = 127,
    FIRST_PAUSE = 4, // in steps of PAUSE_STEP, after a lone byte
    PAUSE_COUNT = 9,
    FASTEST_TENTHS = 6, // of the bit time, for FF FF
    SLOWEST_TENTHS = 14,
    SPEED_COUNT = 14
};

// A timer that wraps takes a second byte again for at least this long.
#define PAUSE_STEP (8 * MILLISECOND)
#define STREAM_TIME (2200 * MILLISECOND)
#define KEY_IDLE_TIME (4250 * MILLISECOND) // more than 2^22 us
#define QUIET_TIME (60 * SECOND)
#define LONG_QUIET_TIME (900 * SECOND)

// Rising. The rate's tolerance hides a wrong low bit in a high speed, so the low ones are all here.
extern const uint8_t bc759x_speeds[SPEED_COUNT];

extern const CoverGroup bc7591_groups[BC759X_GROUP_COUNT];
extern const CoverGroup bc7595_groups[BC759X_GROUP_COUNT];

const Bc759xKind *bc759x_kinds(const Chip *chip);

// Of two different keys, out of `keys`.
static inline unsigned bc759x_ordered_pair(unsigned keys, unsigned moved, unsigned held) {
    return moved * (keys - 1) + held - (held > moved);
}

static inline unsigned bc759x_unordered_pair(unsigned lower, unsigned higher) {
    return higher * (higher - 1) / 2 + lower;
}

#endif
