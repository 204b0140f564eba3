// SplitMix64. Draw once a statement: C leaves the order of a call's arguments open.
#ifndef BCSIM_SOURCES_RANDOM_DICE_H
#define BCSIM_SOURCES_RANDOM_DICE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Dice;

static inline uint64_t dice_next(Dice *dice) {
    uint64_t mixed = dice->state += 0x9E3779B97F4A7C15u;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9u;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBu;
    return mixed ^ mixed >> 31;
}

static inline unsigned dice_between(Dice *dice, unsigned least, unsigned most) {
    return least + (unsigned)(dice_next(dice) % ((uint64_t)most - least + 1));
}

static inline bool dice_one_in(Dice *dice, unsigned odds) {
    return dice_between(dice, 1, odds) == 1;
}

// Each power of two in the range is about as likely as any other.
static inline unsigned dice_scaled(Dice *dice, unsigned least, unsigned most) {
    unsigned doublings = 0;
    while ((uint64_t)least << (doublings + 1) < most) {
        doublings++;
    }
    const unsigned from = least << dice_between(dice, 0, doublings);
    return dice_between(dice, from, from > most / 2 ? most : 2 * from);
}

#endif
