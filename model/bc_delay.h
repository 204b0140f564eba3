// Internal to the models: the level of an input as the chip sees it, two ticks late.
#ifndef BC_DELAY_H
#define BC_DELAY_H

#include <stdint.h>

typedef struct {
    uint64_t since;     // the first tick that found `levels[0]` on the pins
    uint32_t levels[3]; // at that tick and all later ones, one tick before it, and two before
} bc_delay_t;

static inline bc_delay_t bc_delay_idle(uint32_t levels) {
    const bc_delay_t delay = {0, {levels, levels, levels}};
    return delay;
}

// The level that the pins had `back` ticks before `tick`, for `back` up to 2.
static inline uint32_t bc_delay_before(const bc_delay_t *delay, uint64_t tick, unsigned back) {
    const uint64_t age = tick - delay->since;
    return delay->levels[age >= back ? 0 : back - age];
}

static inline uint32_t bc_delay_seen(const bc_delay_t *delay, uint64_t tick) {
    return bc_delay_before(delay, tick, 2);
}

// The pins have `levels` from `tick` on. No earlier tick is asked about afterwards.
static inline void bc_delay_set(bc_delay_t *delay, uint64_t tick, uint32_t levels) {
    const bc_delay_t next = {
        tick, {levels, bc_delay_before(delay, tick, 1), bc_delay_before(delay, tick, 2)}};
    *delay = next;
}

#endif
