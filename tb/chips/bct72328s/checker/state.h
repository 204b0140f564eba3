// What the host's commands let us know of the chip, and who is to blame if the pins disagree.
//
// Each field is the set of values that a correct chip may hold. A chip may take two frames to show
// a change, so the pins are held to the union of the sets of that time.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_STATE_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_STATE_H

#include "chips/bct72328s/checker/light.h"
#include "chips/bct72328s/checker/rules.h"
#include "chips/bct72328s/checker/serial_decoder.h"

// Below FIELD_MODE are the RAM's addresses: the low byte of such a set has the bits that may be 1,
// and the high byte those that may be 0. In the other sets, bit n stands for the value n.
typedef enum {
    FIELD_MODE = BCT72328S_RAM_SIZE,
    FIELD_WIDTH, // the code, 0 to 7
    FIELD_CATHODE,
    FIELD_FIXED,
    FIELD_WRITING,
    FIELD_DISPLAY,
    FIELD_KEY_SCAN,
    FIELD_WILD, // in test mode or a reserved one, where no rule holds
    FIELD_COUNT
} FieldId;

#define FIELD_BIT(field) ((uint32_t)1 << (field))
#define RAM_FIELDS (FIELD_BIT(FIELD_MODE) - 1)
// The fields that move the grids' pulses.
#define TIMING_FIELDS                                                                              \
    (FIELD_BIT(FIELD_MODE) | FIELD_BIT(FIELD_WIDTH) | FIELD_BIT(FIELD_DISPLAY) |                   \
     FIELD_BIT(FIELD_WILD))

enum {
    SURELY_NOT = 1,
    SURELY = 2,
    EITHER = 3
};

typedef struct {
    uint16_t now;
    uint16_t lately;
    Time changed;   // the end of the transfer that did it
    Time steady;    // since when `lately` has been `now`
    uint32_t rules; // that are put to the test when the pins next show this field
    Time tested;    // the end of `cause`
    Transfer cause; // all 0 for power-on
} Field;

// The SG lines under a grid.
typedef struct {
    uint16_t lit;
    uint16_t dark;
    uint16_t masked;     // dark only because they are beyond the mode
    uint16_t transposed; // the other kind of panel would have the opposite
} Pattern;

typedef struct {
    RuleResult *results;
    StreamInfo stream;
    Time frame; // the chip's longest, or LONGEST_FRAME while that is unknown
    Field fields[FIELD_COUNT];
    uint32_t unsteady; // fields whose change need not show yet
    uint32_t changing; // those changed by the transfer under way,
    uint32_t touched;  // and those that it is now the cause of
    Time next_steady;
    bool patterns_are_stale;
    Pattern patterns[GRIDS];
    uint16_t blank_lines; // SG lines that no reading of the RAM would raise
    bool ram_is_known;
} ChipState;

#define LONGEST_FRAME (100 * MILLISECOND)

// `rules` are tested by the change, if there is one.
void state_set(ChipState *state, FieldId id, uint16_t values, uint32_t rules);
// `rules` are tested by the field staying as it is.
void state_test(ChipState *state, FieldId id, uint32_t rules);
// Makes a transfer that has ended the cause of what it touched.
void state_stamp(ChipState *state, const Transfer *transfer, Time now);
void state_set_frame(ChipState *state, Time frame);
void state_pass_time(ChipState *state, Time now);
Time state_last_change(const ChipState *state, uint32_t fields);
// Brings `patterns`, `blank_lines` and `ram_is_known` up to date.
void state_refresh(ChipState *state);

static inline bool state_is(const ChipState *state, FieldId id, uint16_t values) {
    return state->fields[id].lately == values;
}

// GR1 to GR6, and GR7 if the shared pin is surely that, less those that the stream lacks.
static inline uint32_t state_grids(const ChipState *state) {
    const bool may_be_segment = state->fields[FIELD_MODE].lately >> BCT72328S_11X6 & 1;
    return grid_lines(state->stream.present) & ~(may_be_segment ? GR7 : 0u);
}

// The pins have shown these fields as they should be, from `since` on. That passes the rules that
// they were testing by then.
void state_confirm(ChipState *state, uint32_t fields, Time since);
// Fails `rules` and those that the field tests, and adds the field's cause to the words.
void state_blame(ChipState *state, uint32_t rules, FieldId id, Time time, const char *format, ...)
    PRINTF_LIKE(5);

#endif
