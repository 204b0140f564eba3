// Decodes which keys are closed, and since when: from the stream if it has them, or else from what
// the K pins answer to the strobes.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_MATRIX_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_MATRIX_H

#include "chips/bct72328s/checker/pins.h"

// Each mask has one bit a key.
typedef struct {
    uint32_t known;
    uint32_t closed;
    uint32_t being_sampled; // under a strobe whose answer is still to come
    Time changed[BCT_KEYS];
    Time both_open[BCT_STROBES]; // when a strobe's two keys last were

    Pins pins;
    uint32_t strobe; // the one SG line that is high with every grid high, or 0
    Time strobe_rose;
    bool follows_pulse; // it began as a grid rose
    Time k_moved[2][2]; // by row: the last move, and the one before
} BctMatrix;

// Whether strobes can be told from the picture with these pins.
bool bct_shows_strobes(uint32_t pins);
void bct_matrix_take_keys(BctMatrix *matrix, uint32_t closed, Time now);
// The pins took these levels at `now`. `grids` are the lines that are surely grids.
void bct_matrix_move(BctMatrix *matrix, const StreamInfo *stream, uint32_t grids, Pins pins,
                     Time now);

#endif
