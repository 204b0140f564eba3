// When `osc` moves. It is low at time 0. Edges count from 1, both ways: the odd ones rise.
// An input that changes at the time of an edge changes after it.
#ifndef BCSIM_CORE_OSC_H
#define BCSIM_CORE_OSC_H

#include "util/units.h"

#define HALF_SECOND (SECOND / 2)

// floor(edge * 5e8 / hz), without overflow.
static inline Time osc_edge_time(uint32_t hz, uint64_t edge) {
    if (edge <= UINT64_MAX / HALF_SECOND) {
        return edge * HALF_SECOND / hz;
    }
    return edge / hz * HALF_SECOND + edge % hz * HALF_SECOND / hz;
}

// The number of edges at or before a time.
static inline uint64_t osc_edges_by(uint32_t hz, Time time) {
    const Time next = time + 1;
    return next / HALF_SECOND * hz + (next % HALF_SECOND * hz + HALF_SECOND - 1) / HALF_SECOND - 1;
}

// The number of rising edges among the first `edges`.
static inline uint64_t osc_cycles(uint64_t edges) {
    return (edges + 1) / 2;
}

// How long por_n stays low at power-on: 20 us or 8 cycles, whichever is longer.
static inline Time power_on_reset_time(uint32_t hz) {
    const Time cycles = osc_edge_time(hz, 16);
    return cycles > 20 * MICROSECOND ? cycles : 20 * MICROSECOND;
}

#endif
