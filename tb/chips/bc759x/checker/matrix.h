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
    uint32_t columns_low; // as they have been from `since` on
    uint32_t columns_floating;
    uint32_t rows_low;
    Time since;
    Time columns_since;
} Bc759xMatrix;

Bc759xMatrix bc759x_matrix_open(const Bc759xContext *context);
// Call with every sample, after the chain has shifted. True if a key scan has found a row low.
bool bc759x_matrix_sample(Bc759xMatrix *matrix, const Bc759xChain *chain, Pins pins);

#endif
