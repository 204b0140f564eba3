// The rules for the key data that the host reads.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_KEYS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_KEYS_H

#include "chips/bct72328s/checker/state.h"

enum {
    STROBES = 10,
    MATRIX_KEYS = 2 * STROBES
};

// Each mask has one bit a key.
typedef struct {
    Listener listener;
    uint32_t known;
    uint32_t closed;
    uint32_t being_sampled; // under a strobe whose answer is still to come
    Time changed[MATRIX_KEYS];
    Time both_open[STROBES];  // when a strobe's two keys last were
    Time empty_read[STROBES]; // the start of the last read that wrongly showed them so
    uint32_t reported;        // as the host last read them
    // What was first read since the scan stopped at `stopped`.
    Time stopped;
    uint32_t frozen_known;
    uint32_t frozen;
} KeyWatch;

void keys_observe(KeyWatch *watch, unsigned key, bool is_known, bool is_closed, Time now);
// Takes the keys of a stream that has them.
void keys_follow(KeyWatch *watch, const Sample *sample);
// Judges the last bit of the transfer, which the host took from `pins`.
void keys_read_bit(KeyWatch *watch, ChipState *state, const Transfer *transfer, Pins pins,
                   const Sample *sample);

#endif
