// Decodes the keys from the pins of the matrix, for a stream that doesn't list them. While one
// column alone is low, the rows show its keys. So a change is seen late, and a short one not at
// all.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_MATRIX_H
#define BCSIM_CHIPS_BC759X_CHECKER_MATRIX_H

#include "chips/bc759x/checker/lines.h"

typedef struct {
    const Bc759xContext *context;
    bool in_use;
    unsigned row_bit;
    KeySet closed;
    // Every column has been read lately. None is where released segment lines read low.
    bool shows_scan;
    uint32_t columns_read;
    Time round_ends_at;

    Time since; // the last sample
    uint32_t columns_low;
    bool columns_float;
    Time columns_since;
    uint32_t rows_low;
    uint32_t rows_before;
    Time rows_since;

    // On a resolved net: the keys that were seen open in this frame, and in the last.
    uint64_t open[2];
    Time frame_ends_at;
} Bc759xMatrix;

Bc759xMatrix bc759x_matrix_open(const Bc759xContext *context);
// Call with every sample, after the chain has shifted. True if a key scan has found a row low.
bool bc759x_matrix_sample(Bc759xMatrix *matrix, const Bc759xChain *chain, Pins pins);
// Whether closed keys could be what pulls all but one of the digit lines low.
bool bc759x_matrix_explains(const Bc759xMatrix *matrix, const Bc759xLight *light);

#endif
