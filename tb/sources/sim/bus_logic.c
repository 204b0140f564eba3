#include "sources/sim/bus_logic.h"

#include <stdlib.h>
#include <string.h>

#define OPERATORS " ()~&|"
#define OPERAND_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789_[]'"

// Both have the same bitwise operators in the same places, between plain bits and constants.
static bool have_one_shape(const char *a, const char *b) {
    while (*a || *b) {
        const size_t operators = strspn(a, OPERATORS);
        if (operators != strspn(b, OPERATORS) || strncmp(a, b, operators) != 0) {
            return false;
        }
        const size_t in_a = strspn(a += operators, OPERAND_LETTERS);
        const size_t in_b = strspn(b += operators, OPERAND_LETTERS);
        // A cast, as in 1'(x), is no operand.
        if (in_a && in_b ? a[in_a] == '(' || b[in_b] == '(' : *a || *b) {
            return false;
        }
        a += in_a;
        b += in_b;
    }
    return true;
}

// The index of `NAME[INDEX]` if its name is that of `like`, or else -1.
static long index_in(const char *operand, const char *like) {
    const size_t name = strcspn(like, "[" OPERATORS);
    char *rest = NULL;
    if (like[name] != '[' || strncmp(operand, like, name + 1) != 0) {
        return -1;
    }
    const long index = strtol(operand + name + 1, &rest, 10);
    return *rest == ']' && rest[1] != '[' ? index : -1;
}

// Concatenates the operands at which `places` point, with neighbouring bits as one slice.
static void add_operands(Buffer *text, const char *const *places, size_t count) {
    for (size_t end = count, start = end; end > 0; end = start) {
        const char *highest = places[--start];
        const long top = index_in(highest, highest);
        long bottom = top;
        for (; start > 0 && bottom > 0 && index_in(places[start - 1], highest) == bottom - 1;
             bottom--) {
            start--;
        }
        buffer_add(text, "%s", end == count ? "{" : ", ");
        if (bottom < top) {
            buffer_add(text, "%.*s[%ld:%ld]", (int)strcspn(highest, "["), highest, top, bottom);
        } else {
            buffer_add(text, "%.*s", (int)strspn(highest, OPERAND_LETTERS), highest);
        }
    }
    buffer_add(text, "}");
}

static void add_as_vectors(Buffer *text, const StringList *bits) {
    const char **places = allocate(bits->count * sizeof *places);
    memcpy(places, bits->items, bits->count * sizeof *places);
    while (*places[0]) {
        const size_t operators = strspn(places[0], OPERATORS);
        if (operators) {
            buffer_add(text, "%.*s", (int)operators, places[0]);
        } else {
            add_operands(text, places, bits->count);
        }
        for (size_t bit = 0; bit < bits->count; bit++) {
            places[bit] += operators ? operators : strspn(places[bit], OPERAND_LETTERS);
        }
    }
    free(places);
}

void add_bus_logic(Buffer *text, const StringList *bits) {
    bool are_alike = true;
    for (size_t bit = 0; bit < bits->count; bit++) {
        are_alike &= have_one_shape(bits->items[0], bits->items[bit]);
    }
    if (are_alike) {
        add_as_vectors(text, bits);
        return;
    }
    for (size_t bit = bits->count; bit-- > 0;) {
        buffer_add(text, "%s%s%s", bit + 1 == bits->count ? "{" : "", bits->items[bit],
                   bit ? ", " : "}");
    }
}
