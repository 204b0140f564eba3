// Reads the keys from the pins of the matrix, for a stream that doesn't list them. While one
// column alone is low, the rows show its keys. So a change is seen late, and a short one not at
// all.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_MATRIX_H
#define BCSIM_CHIPS_BC759X_CHECKER_MATRIX_H

#include "chips/bc759x/checker/scan.h"

typedef struct {
    bool in_use;
    unsigned row_bit;
    uint32_t columns_low; // as they have been from `since` on
    uint32_t columns_floating;
    uint32_t rows_low;
    Time since;
    Time columns_since;
} MatrixWatch;

void matrix_open(Watch *watch);
// Call with every sample, after the chain has shifted.
void matrix_sample(Watch *watch);

#endif
