// Decodes the digit and segment lines. BC7591's segment lines are the outputs of its 74HC164 chain.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_LINES_H
#define BCSIM_CHIPS_BC759X_CHECKER_LINES_H

#include "chips/bc759x/checker/context.h"

typedef struct {
    uint32_t high;
    uint32_t unknown;
} Bc759xSegments;

typedef struct {
    uint32_t digits; // that are low
    Bc759xSegments segments;
} Bc759xLight;

typedef struct {
    Bc759xSegments outputs;
    const Bc759xContext *context;
    Time clock_moved_at;
    Time clock_rose_at;
    Time data_moved_at;
    unsigned narrow_pulses; // of the clock, each soon after the last
    Time narrow_at;
    bool undersampled; // a capture has been missing clock pulses
} Bc759xChain;

Bc759xChain bc759x_chain_open(const Bc759xContext *context);
void bc759x_chain_follow(Bc759xChain *chain, Pins before, const Sample *sample);
Bc759xLight bc759x_light(const Bc759xChain *chain, Pins pins);

static inline void bc759x_chain_shift(Bc759xChain *chain, bool high, bool unknown) {
    chain->outputs.high = chain->outputs.high << 1 | high;
    chain->outputs.unknown = chain->outputs.unknown << 1 | unknown;
}

#endif
