// Cuts a failing scenario down until no line, and no value at the end of one, can go.
#ifndef BCSIM_SOURCES_RANDOM_SHRINK_H
#define BCSIM_SOURCES_RANDOM_SHRINK_H

#include <stdbool.h>

// Comments and the `chip` and `reference-only` lines stay. The caller frees the result.
char *shrink_scenario(const char *text, bool (*still_fails)(void *context, const char *text),
                      void *context);

#endif
