// The prediction: what the host's commands let us know of the chip. The checks only read it.
//
// Each field is the set of values that a correct chip may hold. A chip may take two frames to show
// a change, so the pins are checked against the union of the sets of that time.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_STATE_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_STATE_H

#include "chips/bct72328s/checker/pins.h"

// Below BCT_FIELD_MODE are the RAM's cells: the low byte of such a set has the bits that may be 1,
// and the high byte those that may be 0. In the other sets, bit n stands for the value n.
typedef enum {
    BCT_FIELD_MODE = BCT_CELLS,
    BCT_FIELD_WIDTH, // the code, 0 to 7
    BCT_FIELD_CATHODE,
    BCT_FIELD_FIXED,
    BCT_FIELD_WRITING,
    BCT_FIELD_DISPLAY,
    BCT_FIELD_KEY_SCAN,
    BCT_FIELD_WILD, // in test mode or a reserved one, where no rule holds
    BCT_FIELD_COUNT
} BctFieldId;

#define BCT_FIELD_BIT(field) ((uint32_t)1 << (field))
#define BCT_RAM_FIELDS (BCT_FIELD_BIT(BCT_FIELD_MODE) - 1)
// The fields that move the grids' pulses.
#define BCT_TIMING_FIELDS                                                                          \
    (BCT_FIELD_BIT(BCT_FIELD_MODE) | BCT_FIELD_BIT(BCT_FIELD_WIDTH) |                              \
     BCT_FIELD_BIT(BCT_FIELD_DISPLAY) | BCT_FIELD_BIT(BCT_FIELD_WILD))

#define BCT_LONGEST_FRAME (100 * MILLISECOND)

enum {
    BCT_NO = 1,
    BCT_YES = 2,
    BCT_EITHER = 3
};

typedef struct {
    uint16_t now;
    uint16_t lately;
    Time changed; // the end of the transfer that did it
    Time steady;  // since when `lately` has been `now`
} BctField;

// The SG lines under a grid.
typedef struct {
    uint16_t lit;
    uint16_t dark;
    uint16_t masked;     // dark only because they are beyond the mode
    uint16_t transposed; // the other kind of panel would have the opposite
} BctPattern;

typedef struct {
    const StreamInfo *stream;
    uint32_t readable; // the stream's pins whose levels mean something
    Time frame;        // the chip's longest, or BCT_LONGEST_FRAME while that is unknown
    BctField fields[BCT_FIELD_COUNT];
    uint32_t unsteady; // fields whose change need not show yet
    uint32_t changing; // those changed by the transfer under way
    Time next_due;     // until then, the passing of time changes nothing

    // These follow from the rest, as of the last bct_state_pass_time.
    bool is_stale;
    BctPattern patterns[BCT_GRIDS];
    uint32_t grids;       // readable, and with GR7 only if the shared pin is surely that
    unsigned grid_count;  // of the mode, or 0 if that is unknown
    uint16_t blank_lines; // SG lines that no reading of the RAM would raise
    bool ram_is_known;
    Time timing_changed; // the last of BCT_TIMING_FIELDS
} BctState;

// Returns whether that is a change.
bool bct_state_set(BctState *state, BctFieldId id, uint16_t values);
// Sets a field that has no time to wait for.
void bct_state_know(BctState *state, BctFieldId id, uint16_t values, Time now);
// Starts the time of what a transfer has changed. A chip may keep it all to itself until STB rises.
void bct_state_end_transfer(BctState *state, Time now);
void bct_state_set_frame(BctState *state, Time frame);
void bct_state_set_readable(BctState *state, uint32_t pins);
// Call when `now` is past `next_due`, before the checks read the state.
void bct_state_pass_time(BctState *state, Time now);

Time bct_state_last_change(const BctState *state, uint32_t fields);
// The set of an even cell, had the square been written transposed. Bit 7 is in neither half.
uint16_t bct_transposed_cell(const uint16_t cells[BCT_CELLS], unsigned grid);

static inline bool bct_state_is(const BctState *state, BctFieldId id, uint16_t values) {
    return state->fields[id].lately == values;
}

static inline bool bct_state_is_tame(const BctState *state) {
    return bct_state_is(state, BCT_FIELD_WILD, BCT_NO);
}

#endif
