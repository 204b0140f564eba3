#include "sources/trace/pin_map.h"

#include <stdlib.h>

#include "core/map_entry.h"
#include "core/pin_spelling.h"
#include "sources/trace/pin_names.h"
#include "util/suggest.h"

enum {
    SCOPES_LISTED = 8,
    VARIABLES_LISTED = 16,
    LONGEST_LISTED_LINE = 180
};

void list_variables(const Vcd *vcd, Error *error) {
    unsigned listed = 0;
    for (size_t i = 0; i < vcd->scope_paths.names.count; i++) {
        const VcdScope *scope = &vcd->scopes[i];
        if (scope->first_variable == NO_INDEX || listed++ >= SCOPES_LISTED) {
            continue;
        }
        const size_t start = strlen(error->text);
        char *path = scope_path(vcd, (uint32_t)i);
        error_append(error, "\n  %s:", i ? path : "(no scope)");
        free(path);
        uint32_t next = scope->first_variable;
        for (unsigned count = 0; next != NO_INDEX && count < VARIABLES_LISTED &&
                                 strlen(error->text) < start + LONGEST_LISTED_LINE;
             count++, next = vcd->variables[next].next) {
            const VcdVariable *variable = &vcd->variables[next];
            error_append(error, " %s", variable->name);
            if (variable->width > 1) {
                error_append(error, "[%d:%d]", variable->range.left, variable->range.right);
            } else if (variable->range.given) {
                error_append(error, "[%d]", variable->range.left);
            }
        }
        error_append(error, "%s", next == NO_INDEX ? "" : " ...");
    }
    if (listed > SCOPES_LISTED) {
        error_append(error, "\n  and %u more scopes", listed - SCOPES_LISTED);
    }
    error_append(error, "%s", listed ? "" : " no variables");
}

static bool find_matches(const Vcd *vcd, const char *text, MappedSignal *name) {
    for (int any_case = 0; any_case < 2 && !name->match_count; any_case++) {
        for (uint32_t i = 0; i < vcd->variable_count; i++) {
            const VcdVariable *variable = &vcd->variables[i];
            if (variable->type == VCD_BITS && variable->width &&
                match_path(vcd, variable->scope, variable->name, text, any_case)) {
                name->matches = grow_array(name->matches, name->match_count, sizeof(uint32_t));
                name->matches[name->match_count++] = i;
            }
        }
    }
    return name->match_count;
}

// An array's element has its index in its name.
static bool find_element(const Vcd *vcd, const MapName *port, MappedSignal *name) {
    for (int spaces = 0; spaces < 2 && port->has_range && port->left == port->right; spaces++) {
        char *text = format_string("%s%*s[%d]", port->name, spaces, "", port->left);
        find_matches(vcd, text, name);
        free(text);
    }
    return name->match_count;
}

static bool add_name(PinMap *map, const Vcd *vcd, const MapEntry *entry, Error *error) {
    const MapName *port = &entry->port;
    map->names = grow_array(map->names, map->name_count, sizeof *map->names);
    MappedSignal *name = &map->names[map->name_count++];
    name->inverted = entry->inverted;
    name->text = copy_string(port->name);
    if (find_element(vcd, port, name)) {
        return true;
    }
    name->range = (BitRange){port->has_range, port->left, port->right};
    if (find_matches(vcd, name->text, name)) {
        return true;
    }
    error_set(error, "there is no signal '%s' for %s", name->text, map->pin);
    Suggestion suggestion = {.typed = name->text};
    for (size_t i = 0; i < vcd->variable_count; i++) {
        suggestion_offer(&suggestion, vcd->variables[i].name);
    }
    suggestion_append(&suggestion, error);
    error_append(error, "\nthe trace has");
    list_variables(vcd, error);
    return false;
}

// `whole` has the indices of the wires from `first_wire` up.
static bool add_map(PinMaps *maps, const Vcd *vcd, const MapEntry *first, unsigned first_wire,
                    BitRange whole, Error *error) {
    const MapName *pin = &first->pin;
    const BitRange range = pin->has_range ? (BitRange){true, pin->left, pin->right} : whole;
    maps->items = grow_array(maps->items, maps->count, sizeof *maps->items);
    PinMap *map = &maps->items[maps->count++];
    map->pin = !pin->has_range ? copy_string(pin->name)
               : pin->left == pin->right
                   ? format_string("%s[%d]", pin->name, pin->left)
                   : format_string("%s[%d:%d]", pin->name, pin->left, pin->right);
    if (range_low(range) < whole.right || range_high(range) > whole.left) {
        return FAIL(error, "there is no pin '%s' to map, only %s[%d:%d]", map->pin, pin->name,
                    whole.left, whole.right);
    }
    for (int32_t i = 0; i <= range_high(range) - range_low(range); i++) {
        const int32_t index = range.left < range.right ? range.right - i : range.right + i;
        map->wires[map->wire_count++] = first_wire + (unsigned)(index - whole.right);
    }
    MapEntry entry = *first;
    bool added = add_name(map, vcd, &entry, error);
    while (added && entry.more) {
        added = map_entry_next(&entry, error) && add_name(map, vcd, &entry, error);
    }
    return added;
}

static bool map_port(PinMaps *maps, const Vcd *vcd, const MapEntry *entry, const Port *port,
                     Error *error) {
    if (entry->role == ROLE_ENABLE) {
        return FAIL(error,
                    "a trace has no %s.oe; map the pad itself, or an open-drain pin as %s=~ENABLE",
                    port->name, port->name);
    }
    if (entry->role == ROLE_READBACK && port->direction != PORT_INOUT) {
        return FAIL(error, "%s isn't bidirectional, and has no .in", port->name);
    }
    const int32_t low = (int32_t)port->low_index;
    return add_map(maps, vcd, entry, entry->role == ROLE_READBACK ? port->board_bit : port->bit,
                   (BitRange){true, low + (int32_t)port->width - 1, low}, error);
}

static bool read_entry(PinMaps *maps, const Vcd *vcd, const Chip *chip, const char *text,
                       Error *error) {
    MapEntry entry;
    Error cause;
    if (!map_entry_parse(text, &entry, &cause)) {
        return FAIL(error, "the map '%s': %s", text, cause.text);
    }
    const Port *port = map_entry_resolve(&entry, chip);
    if (port) {
        return map_port(maps, vcd, &entry, port, error);
    }
    if (same_pin_name(entry.pin.name, KEYS_VARIABLE)) {
        return add_map(maps, vcd, &entry, FIRST_KEY_WIRE, (BitRange){true, MAX_KEYS - 1, 0}, error);
    }
    const uint32_t joined = aliased_pins(chip, entry.pin.name);
    for (uint32_t pins = joined; pins; pins &= pins - 1) {
        if (!add_map(maps, vcd, &entry, (unsigned)__builtin_ctz(pins), (BitRange){0}, error)) {
            return false;
        }
    }
    // No rule needs the clock, but the maps of a `run` should serve here too.
    if (joined || same_pin_name(entry.pin.name, "osc")) {
        return true;
    }
    error_set(error, "%s has no pin '%s' to map; its pins are", chip->title, entry.pin.name);
    for (size_t i = 0; i < chip->port_count; i++) {
        error_append(error, " %s", port_label(&chip->ports[i]).text);
    }
    return false;
}

bool pin_maps_read(PinMaps *maps, const Vcd *vcd, const TraceSetup *setup, Error *error) {
    *maps = (PinMaps){0};
    StringList entries = {0};
    if (setup->maps) {
        map_split(setup->maps, &entries);
    }
    bool read = true;
    for (size_t i = 0; read && i < entries.count; i++) {
        read = read_entry(maps, vcd, setup->chip, entries.items[i], error);
    }
    strings_free(&entries);
    return read;
}

void pin_maps_free(PinMaps *maps) {
    for (size_t i = 0; i < maps->count; i++) {
        PinMap *map = &maps->items[i];
        for (size_t j = 0; j < map->name_count; j++) {
            free(map->names[j].text);
            free(map->names[j].matches);
        }
        free(map->names);
        free(map->pin);
    }
    free(maps->items);
}

void pin_maps_score(const PinMaps *maps, const Vcd *vcd, unsigned *scores) {
    for (size_t i = 0; i < maps->count; i++) {
        for (size_t j = 0; j < maps->items[i].name_count; j++) {
            const MappedSignal *name = &maps->items[i].names[j];
            uint32_t last = NO_INDEX;
            for (size_t k = 0; k < name->match_count; k++) {
                const uint32_t scope = vcd->variables[name->matches[k]].scope;
                scores[scope] += scope != last;
                last = scope;
            }
        }
    }
}

// The scope in which the name is taken, or NO_INDEX with an error.
static uint32_t home_of(const MappedSignal *name, const Vcd *vcd, uint32_t scope, Error *error) {
    const VcdVariable *first = &vcd->variables[name->matches[0]];
    bool is_ambiguous = false;
    for (size_t i = 0; i < name->match_count; i++) {
        const VcdVariable *variable = &vcd->variables[name->matches[i]];
        if (variable->scope == scope) {
            return scope;
        }
        is_ambiguous |= variable->scope != first->scope && variable->signal != first->signal;
    }
    if (!is_ambiguous) {
        return first->scope;
    }
    error_set(error, "'%s' could be any of these; map it by its path", name->text);
    for (size_t i = 0; i < name->match_count && i < VARIABLES_LISTED; i++) {
        char *path = variable_path(vcd, &vcd->variables[name->matches[i]]);
        error_append(error, "\n  %s", path);
        free(path);
    }
    return NO_INDEX;
}

// The indices of a bus, which may be declared a bit at a time.
static BitRange whole_range(const MappedSignal *name, const Vcd *vcd, uint32_t home) {
    BitRange whole = {true, INT32_MIN, INT32_MAX};
    for (size_t i = 0; i < name->match_count; i++) {
        const VcdVariable *variable = &vcd->variables[name->matches[i]];
        if (variable->scope == home) {
            const BitRange range = variable->range;
            whole.left = range_high(range) > whole.left ? range_high(range) : whole.left;
            whole.right = range_low(range) < whole.right ? range_low(range) : whole.right;
        }
    }
    return whole;
}

static bool find_bit(const MappedSignal *name, const Vcd *vcd, uint32_t home, int32_t index,
                     Wire *wire, Error *error) {
    const VcdVariable *found = NULL;
    for (size_t i = 0; i < name->match_count; i++) {
        const VcdVariable *variable = &vcd->variables[name->matches[i]];
        if (variable->scope == home && index >= range_low(variable->range) &&
            index <= range_high(variable->range)) {
            if (found && found->signal != variable->signal) {
                return FAIL(error, "'%s' could be '%s' or '%s'", name->text, found->name,
                            variable->name);
            }
            found = variable;
        }
    }
    if (!found) {
        return FAIL(error, "'%s' has no bit %d", name->text, index);
    }
    *wire = variable_wire(found, index);
    wire->inverted = name->inverted;
    return true;
}

static bool apply_map(const PinMap *map, const Vcd *vcd, uint32_t scope, Wire wires[WIRE_COUNT],
                      Error *error) {
    uint64_t count = 0;
    for (size_t i = map->name_count; i-- > 0;) {
        const MappedSignal *name = &map->names[i];
        const uint32_t home = home_of(name, vcd, scope, error);
        if (home == NO_INDEX) {
            return false;
        }
        const BitRange range = name->range.given ? name->range : whole_range(name, vcd, home);
        const int32_t width = range_high(range) - range_low(range) + 1;
        for (int32_t bit = 0; bit < width && count + (unsigned)bit < map->wire_count; bit++) {
            Wire *wire = &wires[map->wires[count + (unsigned)bit]];
            const int32_t index = range.left < range.right ? range.right - bit : range.right + bit;
            if (wire->variable) {
                return FAIL(error, "%s is mapped twice", map->pin);
            }
            if (!find_bit(name, vcd, home, index, wire, error)) {
                return false;
            }
        }
        count += (unsigned)width;
    }
    return count == map->wire_count ||
           FAIL(error, "%s has a width of %u, but what is mapped to it has %llu", map->pin,
                map->wire_count, (unsigned long long)count);
}

bool pin_maps_apply(const PinMaps *maps, const Vcd *vcd, uint32_t scope, Wire wires[WIRE_COUNT],
                    Error *error) {
    for (size_t i = 0; i < maps->count; i++) {
        if (!apply_map(&maps->items[i], vcd, scope, wires, error)) {
            return false;
        }
    }
    return true;
}
