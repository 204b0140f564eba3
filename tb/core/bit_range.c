#include "core/bit_range.h"

#include <stdlib.h>
#include <string.h>

static bool parse_index(const char *text, int32_t *index, char **rest) {
    const long value = strtol(text, rest, 10);
    const bool is_number = *rest != text;
    *index = (int32_t)value;
    *rest += strspn(*rest, " ");
    return is_number && value > -LARGEST_INDEX && value < LARGEST_INDEX;
}

BitRange cut_bit_range(char *name) {
    char *bracket = strrchr(name, '[');
    char *rest = NULL;
    BitRange range = {.given = true};
    if (!bracket || bracket == name || !parse_index(bracket + 1, &range.left, &rest)) {
        return (BitRange){0};
    }
    range.right = range.left;
    if ((*rest == ':' && !parse_index(rest + 1, &range.right, &rest)) || strcmp(rest, "]") != 0) {
        return (BitRange){0};
    }
    bracket[bracket[-1] == ' ' ? -1 : 0] = '\0';
    return range;
}
