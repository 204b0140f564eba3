#include "core/pin_spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char *skip_punctuation(const char *text) {
    while (*text && strchr("_/ ()<>", *text)) {
        text++;
    }
    return text;
}

// What follows `stem` in `name`, or NULL.
static const char *after_stem(const char *name, const char *stem) {
    for (;; name++, stem++) {
        name = skip_punctuation(name);
        stem = skip_punctuation(stem);
        if (!*stem) {
            return name;
        }
        if (tolower((unsigned char)*name) != tolower((unsigned char)*stem)) {
            return NULL;
        }
    }
}

bool same_pin_name(const char *name, const char *known) {
    const char *rest = after_stem(name, known);
    return rest && !*rest;
}

int32_t pin_number_after(const char *name, const char *stem) {
    const char *digits = after_stem(name, stem);
    const size_t count = digits ? strspn(digits, "0123456789") : 0;
    const bool is_number = count > 0 && count < 3 && !*skip_punctuation(digits + count);
    return is_number ? (int32_t)strtol(digits, NULL, 10) : -1;
}

uint32_t aliased_pins(const Chip *chip, const char *name) {
    uint32_t pins = 0;
    for (const PinAlias *alias = chip->pin_aliases; alias && alias->name; alias++) {
        pins |= same_pin_name(name, alias->name) ? 1u << alias->bit : 0;
    }
    return pins;
}
