// Cuts a failing scenario down until no line, and no value at the end of one, can go.
#ifndef BCSIM_SOURCES_RANDOM_SHRINK_H
#define BCSIM_SOURCES_RANDOM_SHRINK_H

#include <stddef.h>

#include "util/units.h"

typedef struct {
    bool (*still_fails)(void *context, const char *text);
    Time (*length)(void *context, const char *text); // TIME_NEVER if it is malformed
    void *context;
} ShrinkTests;

// `last_line` is where the failure showed, counted from 1. Comments at the top and the `chip` and
// `reference-only` lines stay. The caller frees the result.
char *shrink_scenario(const char *text, size_t last_line, const ShrinkTests *tests);

#endif
