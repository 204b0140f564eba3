// What every model shares: how pins go in and come out.
//
// Inputs are one bit a pin in a uint32_t. Each chip's header names the bits.
#ifndef BC_PINS_H
#define BC_PINS_H

#include <stdint.h>

#define BC_MAX_CLOCK_HZ 100000000u
#define BC_POR_N (1u << 0) // the same bit on every chip

// A pin is high-Z where its bit of `driven` is 0. Its bit of `level` is 0 then.
typedef struct {
    uint32_t level;
    uint32_t driven;
} bc_outputs_t;

#endif
