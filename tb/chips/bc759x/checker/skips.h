// Says why each rule that was not exercised was not, and takes back what rests on a pin that a
// capture has sampled too slowly.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_SKIPS_H
#define BCSIM_CHIPS_BC759X_CHECKER_SKIPS_H

#include "chips/bc759x/checker/context.h"

typedef struct {
    uint32_t pins; // that were found to be sampled too slowly
    Time found_at; // the first of them
} Bc759xBlur;

typedef struct {
    Bc759xBlur blur;
    bool has_matrix; // the keys are to be read from its pins
    bool shows_key_scan;
    bool key_on_dig;
    bool out_of_step; // at the end, nobody knows which byte the chip takes for a first one
} Bc759xHindrances;

static inline void bc759x_blur_add(Bc759xBlur *blur, const Bc759xContext *context, uint32_t pins) {
    if (pins & ~blur->pins) {
        blur->found_at = blur->pins ? blur->found_at : context->now;
        blur->pins |= pins;
    }
}

// Call when all results are in.
void bc759x_name_skip_reasons(const Bc759xContext *context, const Bc759xHindrances *hindrances);

#endif
