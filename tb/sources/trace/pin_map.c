#include "sources/trace/pin_map.h"

#include <stdlib.h>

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
        error_append(error, "\n  %s:", i ? scope->path : "(no scope)");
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

static bool find_matches(const Vcd *vcd, const char *text, MapName *name) {
    for (int any_case = 0; any_case < 2 && !name->match_count; any_case++) {
        for (uint32_t i = 0; i < vcd->variable_count; i++) {
            const VcdVariable *variable = &vcd->variables[i];
            char *path = variable_path(vcd, variable);
            if (variable->type == VCD_BITS && variable->width &&
                path_ends_with(path, text, any_case)) {
                name->matches = grow_array(name->matches, name->match_count, sizeof(uint32_t));
                name->matches[name->match_count++] = i;
            }
            free(path);
        }
    }
    return name->match_count;
}

static bool add_name(PinMap *map, const Vcd *vcd, const char *text, Error *error) {
    map->names = grow_array(map->names, map->name_count, sizeof *map->names);
    MapName *name = &map->names[map->name_count++];
    text += strspn(text, " {");
    name->inverted = *text == '~' || *text == '!';
    text += name->inverted;
    text += *text == '\\';
    name->text = format_string("%.*s", (int)strcspn(text, "}"), text);
    if (find_matches(vcd, name->text, name)) {
        return true;
    }
    name->range = cut_bit_range(name->text);
    if (name->range.given && find_matches(vcd, name->text, name)) {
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

static bool add_map(PinMaps *maps, const Chip *chip, const char *pin, Error *error) {
    maps->items = grow_array(maps->items, maps->count, sizeof *maps->items);
    PinMap *map = &maps->items[maps->count++];
    map->pin = copy_string(pin);
    map->wire_count = wires_named(chip, pin, map->wires);
    if (!map->wire_count) {
        error_set(error, "%s has no pin '%s' to map; its pins are", chip->title, pin);
        for (size_t i = 0; i < chip->port_count; i++) {
            error_append(error, " %s", port_label(&chip->ports[i]).text);
        }
    }
    return map->wire_count;
}

static bool read_option(PinMaps *maps, const Vcd *vcd, const Chip *chip, char *text, Error *error) {
    if (!memchr(text, '=', strcspn(text, ","))) {
        return FAIL(error, "a map is PIN=NAME, not '%s'", text);
    }
    bool is_clock = false;
    char *rest = NULL;
    for (char *item = strtok_r(text, ",", &rest); item; item = strtok_r(NULL, ",", &rest)) {
        char *equals = strchr(item, '=');
        if (equals) {
            *equals = '\0';
            // No rule needs the clock, but the maps of a `run` should serve here too.
            is_clock = strcmp(item, "osc") == 0;
            if (!is_clock && !add_map(maps, chip, item, error)) {
                return false;
            }
        }
        if (!is_clock && maps->count &&
            !add_name(&maps->items[maps->count - 1], vcd, equals ? equals + 1 : item, error)) {
            return false;
        }
    }
    return true;
}

bool pin_maps_read(PinMaps *maps, const Vcd *vcd, const TraceSetup *setup, Error *error) {
    *maps = (PinMaps){0};
    bool read = true;
    for (size_t i = 0; read && setup->maps && i < setup->maps->count; i++) {
        char *text = copy_string(setup->maps->items[i]);
        read = read_option(maps, vcd, setup->chip, text, error);
        free(text);
    }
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
            const MapName *name = &maps->items[i].names[j];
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
static uint32_t home_of(const MapName *name, const Vcd *vcd, uint32_t scope, Error *error) {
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
static BitRange whole_range(const MapName *name, const Vcd *vcd, uint32_t home) {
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

static bool find_bit(const MapName *name, const Vcd *vcd, uint32_t home, int32_t index, Wire *wire,
                     Error *error) {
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
        const MapName *name = &map->names[i];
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
