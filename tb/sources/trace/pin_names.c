#include "sources/trace/pin_names.h"

#include <ctype.h>
#include <stdlib.h>

#include "core/pin_spelling.h"

// A port, the board's side of an inout, or the keys.
typedef struct {
    Label name;
    unsigned first_wire;
    unsigned width;
    unsigned low_index;
    bool is_ours; // only bcsim and its player write it
} WireGroup;

enum {
    MAX_WIRE_GROUPS = FIRST_KEY_WIRE + 1
};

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

static size_t wire_groups(const Chip *chip, WireGroup groups[MAX_WIRE_GROUPS]) {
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
    if (same_pin_name(variable->name, group->name.text)) {
        *indices = variable->range;
        return variable->range.given || variable->width > 1 || group->width == 1 ? CLAIM_NAMED
                                                                                 : CLAIM_NONE;
    }
    const int32_t number =
        group->width > 1 ? pin_number_after(variable->name, group->name.text) : -1;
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
        for (uint32_t pins = is_scalar ? aliased_pins(chip, variable->name) : 0; pins;
             pins &= pins - 1) {
            offer(&search, (unsigned)__builtin_ctz(pins), variable_wire(variable, 0), CLAIM_ALIAS);
        }
    }
}

static int path_letter(char letter, bool any_case) {
    if (letter == '/') {
        return '.';
    }
    return any_case ? tolower((unsigned char)letter) : (unsigned char)letter;
}

// Takes `name` off the end of the first `*length` letters of `end`, or as much as there is of it.
static bool take_tail(const char *name, const char *end, size_t *length, bool any_case) {
    size_t left = strlen(name);
    for (; left && *length; left--, --*length) {
        if (path_letter(name[left - 1], any_case) != path_letter(end[*length - 1], any_case)) {
            return false;
        }
    }
    return !left || path_letter(name[left - 1], false) == '.';
}

PathMatch match_path(const Vcd *vcd, uint32_t scope, const char *name, const char *end,
                     bool any_case) {
    end += *end == '/';
    size_t length = strlen(end);
    for (size_t before = length; take_tail(name, end, &length, any_case); before = length) {
        if (length == 0) {
            return scope == 0 && before == strlen(name) ? MATCH_WHOLE : MATCH_END;
        }
        if (scope == 0 || path_letter(end[--length], false) != '.' || length == 0) {
            break;
        }
        name = vcd->scopes[scope].name;
        scope = vcd->scopes[scope].parent;
    }
    return MATCH_NONE;
}

char *scope_path(const Vcd *vcd, uint32_t scope) {
    char *path = allocate(vcd->scopes[scope].path_length + 1);
    for (; scope; scope = vcd->scopes[scope].parent) {
        const VcdScope *part = &vcd->scopes[scope];
        char *start = path + part->path_length - strlen(part->name);
        memcpy(start, part->name, strlen(part->name));
        if (part->parent) {
            start[-1] = '.';
        }
    }
    return path;
}

char *variable_path(const Vcd *vcd, const VcdVariable *variable) {
    char *scope = scope_path(vcd, variable->scope);
    char *path = format_string("%s%s%s", scope, variable->scope ? "." : "", variable->name);
    free(scope);
    return path;
}
