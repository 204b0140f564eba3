#include "core/map_entry.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/token.h"

void map_split(const StringList *lists, StringList *entries) {
    for (size_t i = 0; i < lists->count; i++) {
        for (const char *text = lists->items[i]; *text; text += *text == ',') {
            Buffer entry = {0};
            for (; *text && *text != ','; text++) {
                if (*text != ' ') {
                    buffer_add(&entry, "%c", *text);
                }
            }
            if (entry.length) {
                strings_add(entries, "%s", entry.text);
            }
            buffer_free(&entry);
        }
    }
}

static bool take(const char **text, const char *word) {
    const bool found = strncmp(*text, word, strlen(word)) == 0;
    *text += found ? strlen(word) : 0;
    return found;
}

static bool take_index(const char **text, int *index) {
    const size_t digits = strspn(*text, "0123456789");
    *index = (int)strtol(*text, NULL, 10);
    *text += digits;
    return digits > 0 && digits < 7;
}

static bool take_range(const char **text, MapName *name) {
    if (name->has_range || !take(text, "[")) {
        return true;
    }
    name->has_range = true;
    const bool has_left = take_index(text, &name->left);
    name->right = name->left;
    return has_left && (!take(text, ":") || take_index(text, &name->right)) && take(text, "]");
}

static bool take_name(const char **text, MapName *name) {
    const size_t length = identifier_length(*text);
    if (!length || length >= sizeof name->name) {
        return false;
    }
    memcpy(name->name, *text, length);
    *text += length;
    return take_range(text, name);
}

static bool take_constant(const char **text, uint64_t *value) {
    const int base = take(text, "0x") ? 16 : take(text, "0b") ? 2 : 10;
    char *end = NULL;
    errno = 0;
    *value = strtoull(*text, &end, base);
    const bool taken = isxdigit((unsigned char)**text) && end != *text && errno == 0;
    *text = end;
    return taken;
}

bool map_entry_parse(const char *text, MapEntry *entry, Error *error) {
    *entry = (MapEntry){0};
    if (!take_name(&text, &entry->pin)) {
        return FAIL(error, "expected PIN=NAME, with a pin such as tx, dig[3] or dig[5:0]");
    }
    entry->role = take(&text, ".oe")   ? ROLE_ENABLE
                  : take(&text, ".in") ? ROLE_READBACK
                                       : ROLE_VALUE;
    if (!take_range(&text, &entry->pin) || !take(&text, "=")) {
        return FAIL(error, "expected PIN=NAME, PIN.oe=NAME or PIN.in=NAME");
    }
    entry->is_constant = isdigit((unsigned char)*text);
    entry->inverted = take(&text, "~") || take(&text, "!");
    const bool taken = entry->is_constant ? take_constant(&text, &entry->constant)
                                          : take_name(&text, &entry->port);
    return (taken && !*text) ||
           FAIL(error, "expected NAME, ~NAME, NAME[3], NAME[7:4] or a number after '='");
}
