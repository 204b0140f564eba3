#ifndef BCSIM_UTIL_HASH_H
#define BCSIM_UTIL_HASH_H

#include <stdint.h>

// FNV-1a, from `seed` on. It is the same on every machine, so seeds may rest on it.
static inline uint64_t hash_text(uint64_t seed, const char *text) {
    for (; *text; text++) {
        seed = (seed ^ (unsigned char)*text) * 0x100000001B3u;
    }
    return seed;
}

#endif
