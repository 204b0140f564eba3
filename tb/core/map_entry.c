#include "core/map_entry.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/bit_range.h"
#include "core/pin_spelling.h"
#include "util/text.h"

static size_t entry_length(const char *text) {
    size_t length = strcspn(text, ",");
    for (size_t end = length; text[end];) {
        const char *item = text + end + 1;
        const size_t size = strcspn(item, ",");
        if (memchr(item, '=', size)) {
            break;
        }
        end += 1 + size;
        length = strspn(item, " ") < size ? end : length;
    }
    return length;
}

void map_split(const StringList *lists, StringList *entries) {
    for (size_t i = 0; i < lists->count; i++) {
        for (const char *text = lists->items[i]; *(text += strspn(text, ", "));) {
            const size_t length = entry_length(text);
            strings_add(entries, "%.*s", (int)length, text);
            text += length;
        }
    }
}

static void cut_spaces(char *text) {
    for (size_t length = strlen(text); length && text[length - 1] == ' '; length--) {
        text[length - 1] = '\0';
    }
}

// False if there are two.
static bool cut_range(MapName *name) {
    cut_spaces(name->name);
    const BitRange range = cut_bit_range(name->name);
    cut_spaces(name->name);
    if (range.given && name->has_range) {
        return false;
    }
    if (range.given) {
        name->has_range = true;
        name->left = range.left;
        name->right = range.right;
    }
    return true;
}

static bool take_name(const char *text, size_t length, MapName *name) {
    *name = (MapName){0};
    return length < sizeof name->name && memcpy(name->name, text, length) && cut_range(name) &&
           *name->name;
}

static bool parse_constant(const char *text, uint64_t *value) {
    const int base = starts_with(text, "0x") ? 16 : starts_with(text, "0b") ? 2 : 10;
    const char *digits = base == 10 ? text : text + 2;
    char *end = NULL;
    errno = 0;
    *value = strtoull(digits, &end, base);
    return isxdigit((unsigned char)*digits) && !*end && errno == 0;
}

bool map_entry_next(MapEntry *entry, Error *error) {
    const char *text = entry->more + strspn(entry->more, " ,{");
    entry->inverted = *text == '~' || *text == '!';
    text += entry->inverted;
    text += strspn(text, " ");
    text += *text == '\\';
    entry->more = strchr(text, ',');
    if (!take_name(text, strcspn(text, ",}"), &entry->port)) {
        return FAIL(error, "expected NAME, ~NAME, NAME[3], NAME[7:4] or a number after '='");
    }
    entry->is_constant = !entry->inverted && !entry->port.has_range &&
                         parse_constant(entry->port.name, &entry->constant);
    return true;
}

static bool cut_role(MapEntry *entry) {
    char *dot = strchr(entry->pin.name, '.');
    if (!dot) {
        return true;
    }
    *dot++ = '\0';
    dot += strspn(dot, " ");
    entry->role = strcasecmp(dot, "oe") == 0 ? ROLE_ENABLE : ROLE_READBACK;
    return (entry->role == ROLE_ENABLE || strcasecmp(dot, "in") == 0) && cut_range(&entry->pin);
}

bool map_entry_parse(const char *text, MapEntry *entry, Error *error) {
    const char *equals = strchr(text, '=');
    *entry = (MapEntry){.more = equals ? equals + 1 : NULL};
    if (!equals || !take_name(text, (size_t)(equals - text), &entry->pin) || !cut_role(entry)) {
        return FAIL(error, "expected PIN=NAME, PIN.oe=NAME or PIN.in=NAME, with a pin such as tx, "
                           "dig[3] or dig[5:0]");
    }
    return map_entry_next(entry, error);
}

static const Port *settle(MapEntry *entry, const Port *port, int32_t index) {
    snprintf(entry->pin.name, sizeof entry->pin.name, "%s", port->name);
    if (index >= 0 && port->width > 1) {
        entry->pin.has_range = true;
        entry->pin.left = entry->pin.right = index;
    }
    return port;
}

static bool names_port(const MapName *pin, const Port *port, const char *stem, int32_t *index) {
    *index = pin->has_range || port->width == 1 ? -1 : pin_number_after(pin->name, stem);
    return same_pin_name(pin->name, stem) ||
           (*index >= 0 && (unsigned)*index - port->low_index < port->width);
}

const Port *map_entry_resolve(MapEntry *entry, const Chip *chip) {
    const uint32_t alias = entry->pin.has_range ? 0 : aliased_pins(chip, entry->pin.name);
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        int32_t index = -1;
        if (names_port(&entry->pin, port, port->name, &index)) {
            return settle(entry, port, index);
        }
        if (port->direction == PORT_INOUT && entry->role == ROLE_VALUE &&
            names_port(&entry->pin, port, format_label("%s_in", port->name).text, &index)) {
            entry->role = ROLE_READBACK;
            return settle(entry, port, index);
        }
        if (__builtin_popcount(alias) == 1 && alias & port_pins(port)) {
            return settle(entry, port,
                          __builtin_ctz(alias) + (int32_t)(port->low_index - port->bit));
        }
    }
    return NULL;
}
