#include "sources/trace/pin_names.h"

#include <ctype.h>
#include <stdlib.h>

// A better claim to a pin beats a worse one.
typedef enum {
    CLAIM_NONE,
    CLAIM_ALIAS,
    CLAIM_NUMBERED, // dig3
    CLAIM_NAMED     // dig[3], dig[7:0], tx
} Claim;

typedef struct {
    Wire *wires;
    const VcdVariable **rivals;
    Claim claims[WIRE_COUNT];
} Search;

size_t wire_groups(const Chip *chip, WireGroup groups[MAX_WIRE_GROUPS]) {
    size_t count = 0;
    groups[count++] = (WireGroup){{KEYS_VARIABLE}, FIRST_KEY_WIRE, MAX_KEYS, 0, true};
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        groups[count++] = (WireGroup){format_label("%s", port->name), port->bit, port->width,
                                      port->low_index, false};
        if (port->direction == PORT_INOUT) {
            groups[count++] = (WireGroup){format_label("%s_in", port->name), port->board_bit,
                                          port->width, port->low_index, true};
        }
    }
    return count;
}

Wire variable_wire(const VcdVariable *variable, int32_t index) {
    return (Wire){variable, (uint32_t)abs(index - variable->range.right), false};
}

static const char *skip_punctuation(const char *text) {
    while (*text && strchr("_/ ()<>", *text)) {
        text++;
    }
    return text;
}

// What follows `stem` in `name`, or NULL. Letter case and punctuation don't count.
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

static bool same_name(const char *name, const char *known) {
    const char *rest = after_stem(name, known);
    return rest && !*rest;
}

// The 3 of "DIG_3", or -1.
static int32_t number_after(const char *name, const WireGroup *group) {
    const char *digits = after_stem(name, group->name.text);
    const size_t count = digits ? strspn(digits, "0123456789") : 0;
    const bool is_number = count > 0 && count < 3 && !*skip_punctuation(digits + count);
    return is_number && group->width > 1 ? (int32_t)strtol(digits, NULL, 10) : -1;
}

static int alias_wire(const Chip *chip, const char *name) {
    for (const PinAlias *alias = chip->pin_aliases; alias && alias->name; alias++) {
        if (same_name(name, alias->name)) {
            return (int)alias->bit;
        }
    }
    return -1;
}

unsigned wires_named(const Chip *chip, const char *name, unsigned wires[WIRE_COUNT]) {
    Label stem = format_label("%s", name);
    const BitRange given = cut_bit_range(stem.text);
    WireGroup groups[MAX_WIRE_GROUPS];
    const size_t group_count = wire_groups(chip, groups);
    for (const WireGroup *group = groups; group < groups + group_count; group++) {
        const int32_t low = (int32_t)group->low_index;
        const int32_t high = low + (int32_t)group->width - 1;
        const int32_t number = number_after(name, group);
        BitRange range = {true, number, number};
        if (same_name(stem.text, group->name.text)) {
            range = given.given ? given : (BitRange){true, high, low};
        }
        if (range_low(range) >= low && range_high(range) <= high) {
            const unsigned count = (unsigned)(range_high(range) - range_low(range) + 1);
            const unsigned first = group->first_wire + (unsigned)(range.right - low);
            for (unsigned i = 0; i < count; i++) {
                wires[i] = range.left < range.right ? first - i : first + i;
            }
            return count;
        }
    }
    const int alias = alias_wire(chip, name);
    wires[0] = (unsigned)alias;
    return alias >= 0;
}

static void offer(Search *search, unsigned number, Wire wire, Claim claim) {
    const Wire held = search->wires[number];
    if (claim > search->claims[number]) {
        search->wires[number] = wire;
        search->claims[number] = claim;
        search->rivals[number] = NULL;
    } else if (claim == search->claims[number] && held.variable &&
               held.variable->signal != wire.variable->signal) {
        search->rivals[number] = wire.variable;
    }
}

// Which of the group's indices the variable holds.
static Claim claim_of(const VcdVariable *variable, const WireGroup *group, BitRange *indices) {
    if (variable->type != VCD_BITS || variable->width == 0 || variable->width > group->width) {
        return CLAIM_NONE;
    }
    if (same_name(variable->name, group->name.text)) {
        *indices = variable->range;
        return variable->range.given || variable->width > 1 || group->width == 1 ? CLAIM_NAMED
                                                                                 : CLAIM_NONE;
    }
    const int32_t number = number_after(variable->name, group);
    *indices = (BitRange){true, number, number};
    return number >= 0 && variable->width == 1 ? CLAIM_NUMBERED : CLAIM_NONE;
}

static void search_group(Search *search, const Vcd *vcd, uint32_t first, const WireGroup *group) {
    // A design may number sg[10:1] from 0, or dig[7:0] from 1. Each spelling has its own numbering.
    int32_t least[CLAIM_NAMED + 1] = {INT32_MAX, INT32_MAX, INT32_MAX, INT32_MAX};
    int32_t most[CLAIM_NAMED + 1] = {0};
    BitRange indices = {0};
    for (uint32_t i = first; i != NO_INDEX; i = vcd->variables[i].next) {
        const Claim claim = claim_of(&vcd->variables[i], group, &indices);
        least[claim] = range_low(indices) < least[claim] ? range_low(indices) : least[claim];
        most[claim] = range_high(indices) > most[claim] ? range_high(indices) : most[claim];
    }
    const int32_t width = (int32_t)group->width;
    for (uint32_t i = first; i != NO_INDEX; i = vcd->variables[i].next) {
        const VcdVariable *variable = &vcd->variables[i];
        const Claim claim = claim_of(variable, group, &indices);
        if (claim == CLAIM_NONE) {
            continue;
        }
        const bool is_whole = most[claim] - least[claim] + 1 == width;
        const int32_t base =
            is_whole || least[claim] == 0 ? least[claim] : (int32_t)group->low_index;
        if (base != (int32_t)group->low_index && most[claim] - base >= width) {
            continue;
        }
        for (int32_t index = range_low(indices); index <= range_high(indices); index++) {
            if (index >= base && index - base < width) {
                const int32_t own = claim == CLAIM_NAMED ? index : variable->range.right;
                offer(search, group->first_wire + (unsigned)(index - base),
                      variable_wire(variable, own), claim);
            }
        }
    }
}

void wires_in_scope(const Vcd *vcd, const Chip *chip, uint32_t scope, Wire wires[WIRE_COUNT],
                    const VcdVariable *rivals[WIRE_COUNT]) {
    Search search = {wires, rivals, {CLAIM_NONE}};
    const uint32_t first = vcd->scopes[scope].first_variable;
    WireGroup groups[MAX_WIRE_GROUPS];
    const size_t group_count = wire_groups(chip, groups);
    for (size_t i = 0; i < group_count; i++) {
        // The keys come first, and mark a scope as ours. Another's dig_in is just the net again.
        if (i == 0 || !groups[i].is_ours || wires[FIRST_KEY_WIRE].variable) {
            search_group(&search, vcd, first, &groups[i]);
        }
    }
    for (uint32_t i = first; i != NO_INDEX; i = vcd->variables[i].next) {
        const VcdVariable *variable = &vcd->variables[i];
        const bool is_scalar =
            variable->type == VCD_BITS && variable->width == 1 && !variable->range.given;
        const int alias = is_scalar ? alias_wire(chip, variable->name) : -1;
        if (alias >= 0) {
            offer(&search, (unsigned)alias, variable_wire(variable, 0), CLAIM_ALIAS);
        }
    }
}

static int path_letter(char letter, bool any_case) {
    if (letter == '/') {
        return '.';
    }
    return any_case ? tolower((unsigned char)letter) : (unsigned char)letter;
}

bool path_ends_with(const char *path, const char *end, bool any_case) {
    end += *end == '/';
    if (strlen(end) > strlen(path)) {
        return false;
    }
    const char *tail = path + strlen(path) - strlen(end);
    for (size_t i = 0; end[i]; i++) {
        if (path_letter(tail[i], any_case) != path_letter(end[i], any_case)) {
            return false;
        }
    }
    return tail == path || path_letter(tail[-1], false) == '.';
}

char *variable_path(const Vcd *vcd, const VcdVariable *variable) {
    return format_string("%s%s%s", vcd->scopes[variable->scope].path, variable->scope ? "." : "",
                         variable->name);
}
