#include "sources/sim/falling_edge.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "util/text.h"

static const char name_letters[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";

// With no white space, and with `@` for each version's way to a member.
static char *condensed(const char *code) {
    static const char *const ways[] = {"vlSelf->", "vlSelfRef.", "vlSymsp->TOP."};
    char *text = allocate(strlen(code) + 1);
    for (char *end = text; *code;) {
        size_t way = 0;
        while (way < COUNT_OF(ways) && !starts_with(code, ways[way])) {
            way++;
        }
        if (way < COUNT_OF(ways)) {
            *end++ = '@';
            code += strlen(ways[way]);
        } else if (!isspace((unsigned char)*code++)) {
            *end++ = code[-1];
        }
    }
    return text;
}

static size_t count_of(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

// Of a member of that name, in whatever object.
static size_t count_uses(const char *text, const char *name) {
    size_t count = 0;
    for (const char *use = text; (use = strstr(use, name)); use++) {
        count += use > text && strchr("@.>", use[-1]) && strspn(use, name_letters) == strlen(name);
    }
    return count;
}

char *rising_edge_memory(const char *code) {
    static const char rise[] = "((IData)(@osc)&(~(IData)(@";
    char *text = condensed(code);
    const char *found = strstr(text, rise);
    const char *start = found ? found + strlen(rise) : "";
    char *name = format_string("%.*s", (int)strspn(start, name_letters), start);
    char *detection = format_string("%s%s)))", rise, name);
    char *update = format_string(";@%s=@osc;", name);
    const size_t known = count_of(text, detection) + count_of(text, update);
    const bool is_idle = starts_with(name, "__Vtrig") && count_of(text, update) == 1 &&
                         count_uses(text, name) == known &&
                         // A debug build checks the port's width.
                         count_uses(text, "osc") == known + count_of(text, "(@osc&0xfeU)");
    free(update);
    free(detection);
    free(text);
    if (!is_idle) {
        free(name);
        return NULL;
    }
    return name;
}
