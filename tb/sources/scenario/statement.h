// A scenario as it is read: its set-up, and one statement at a time.
#ifndef BCSIM_SOURCES_SCENARIO_STATEMENT_H
#define BCSIM_SOURCES_SCENARIO_STATEMENT_H

#include "board/host.h"
#include "core/chip.h"
#include "core/device.h"

#define LONGEST_SCENARIO (3600 * SECOND)
#define MILLIONTHS 1000000u

enum {
    MAX_VALUES = 4096,
    MAX_INSTANCES = 8,
    ANY_VALUE = -1
};

typedef struct {
    const Chip *chip;
    const Board *board;
    KeySet diodes;
    KeySet normally_closed;
    StartState start_state;
    unsigned instances;
    bool reference_only;
} ScenarioSetup;

typedef enum {
    DO_WAIT,    // time
    DO_SET_PIN, // number: the pin; flag: its level
    DO_PULSE,   // number: the pin; time
    DO_POWER_CYCLE,
    DO_KEYS,   // keys; flag: pressed
    DO_BOUNCE, // time
    DO_REPEAT, // number
    DO_END,
    DO_SEND,         // values; number: bits left off the last; other: bytes to read back
    DO_SEND_BROKEN,  // values
    DO_BAUD,         // number, in thousandths
    DO_GAP,          // time
    DO_SELECT,       // number: one bit a chip
    DO_CLOCK_IDLE,   // flag: low
    DO_TIMING,       // values: SERIAL_TIMES of them, in ns, or ANY_VALUE to leave one
    DO_REPLAY,       // path, maps; number: the scale in millionths
    DO_SHOW,         // path, or NULL
    EXPECT_LEDS,     // number: the first register; values
    EXPECT_EXTENDED, // number: the group; other: the segments
    EXPECT_DUTY,     // number to other, in millionths
    EXPECT_REPLY     // values; flag: in any order
} StatementKind;

typedef struct {
    StatementKind kind;
    uint32_t line;
    unsigned instance;
    bool reference_only;
    bool flag;
    Time time;
    uint64_t number;
    uint64_t other;
    KeySet keys;
    int32_t *values;
    size_t value_count;
    char *path;
    StringList maps;
} Statement;

void statement_free(Statement *statement);

#endif
