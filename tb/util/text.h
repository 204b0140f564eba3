// Small questions about strings.
#ifndef BCSIM_UTIL_TEXT_H
#define BCSIM_UTIL_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

// The ending of a noun that follows that count.
static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
