// Internal to the models: which edges of `osc` are ticks of the reference frequency.
#ifndef BC_CLOCK_H
#define BC_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

#include "bc_pins.h"

#define BC_NEVER UINT64_MAX
#define BC_FIRST_TICK_EDGE 4u

typedef struct {
    uint32_t clock_hz;
    uint32_t reference_hz;
    uint64_t edges; // rising edges since por_n rose
} bc_clock_t;

static inline bool bc_clock_init(bc_clock_t *clock, uint32_t clock_hz, uint32_t reference_hz) {
    clock->clock_hz = clock_hz;
    clock->reference_hz = reference_hz;
    clock->edges = 0;
    return clock_hz >= reference_hz && clock_hz <= BC_MAX_CLOCK_HZ;
}

// Whole seconds are split off here and below, so that no product overflows.
static inline uint64_t bc_clock_edge_of(const bc_clock_t *clock, uint64_t tick) {
    const uint64_t hz = clock->clock_hz;
    const uint64_t reference = clock->reference_hz;
    if (hz == reference) {
        return BC_FIRST_TICK_EDGE + tick;
    }
    return BC_FIRST_TICK_EDGE + tick / reference * hz +
           (tick % reference * hz + reference - 1) / reference;
}

// The first tick that has not happened yet.
static inline uint64_t bc_clock_next_tick(const bc_clock_t *clock) {
    if (clock->edges < BC_FIRST_TICK_EDGE) {
        return 0;
    }
    const uint64_t hz = clock->clock_hz;
    const uint64_t edges = clock->edges - BC_FIRST_TICK_EDGE;
    if (hz == clock->reference_hz) {
        return edges + 1;
    }
    return edges / hz * clock->reference_hz + edges % hz * clock->reference_hz / hz + 1;
}

// Moves on to the edge of `tick` and returns true, or to the edge `last` if that comes earlier.
static inline bool bc_clock_reach(bc_clock_t *clock, uint64_t tick, uint64_t last) {
    const uint64_t edge = bc_clock_edge_of(clock, tick);
    clock->edges = edge <= last ? edge : last;
    return edge <= last;
}

// The edge `cycles` from now, short of BC_NEVER however many are asked for.
static inline uint64_t bc_clock_edge_after(const bc_clock_t *clock, uint64_t cycles) {
    return cycles < BC_NEVER - clock->edges ? clock->edges + cycles : BC_NEVER - 1;
}

static inline uint64_t bc_earlier(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

#endif
