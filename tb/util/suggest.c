#include "util/suggest.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_WORD = 32,
    MOST_EDITS = 2
};

static unsigned least(unsigned a, unsigned b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

// Insertions, deletions, substitutions and swaps of neighbours.
static unsigned edit_distance(const char *a, unsigned a_length, const char *b, unsigned b_length) {
    unsigned cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (unsigned i = 0; i <= a_length; i++) {
        for (unsigned j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *known) {
    const size_t typed_length = strlen(suggestion->typed);
    const size_t known_length = strlen(known);
    if (typed_length > LONGEST_WORD || known_length > LONGEST_WORD ||
        typed_length > known_length + MOST_EDITS || known_length > typed_length + MOST_EDITS) {
        return;
    }
    const unsigned distance =
        edit_distance(suggestion->typed, (unsigned)typed_length, known, (unsigned)known_length);
    const bool close = distance <= (known_length > 4 ? MOST_EDITS : 1u);
    if (close && (!suggestion->closest || distance < suggestion->distance)) {
        suggestion->closest = known;
        suggestion->distance = distance;
    }
}

void suggestion_append(const Suggestion *suggestion, Error *error) {
    if (suggestion->closest) {
        error_append(error, "; did you mean '%s'?", suggestion->closest);
    }
}
