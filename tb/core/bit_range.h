// The [left:right] after a name, in a map or in a VCD.
#ifndef BCSIM_CORE_BIT_RANGE_H
#define BCSIM_CORE_BIT_RANGE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    LARGEST_INDEX = 1 << 29
};

// The left index is that of a value's first letter.
typedef struct {
    bool given;
    int32_t left;
    int32_t right;
} BitRange;

// Cuts a closing "[7:0]" or "[3]" off a name.
BitRange cut_bit_range(char *name);

static inline int32_t range_low(BitRange range) {
    return range.left < range.right ? range.left : range.right;
}

static inline int32_t range_high(BitRange range) {
    return range.left < range.right ? range.right : range.left;
}

#endif
