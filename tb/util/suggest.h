// "Did you mean ...?": offer every known word, then add the closest to an error.
#ifndef BCSIM_UTIL_SUGGEST_H
#define BCSIM_UTIL_SUGGEST_H

#include "util/error.h"

typedef struct {
    const char *typed;
    const char *closest; // NULL while nothing is close
    unsigned distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *known);
void suggestion_append(const Suggestion *suggestion, Error *error);

#endif
