// Chooses the scope that holds the chip's pins.
#include "sources/trace/wiring.h"

#include <stdlib.h>

#include "sources/trace/pin_map.h"
#include "sources/trace/pin_names.h"

enum {
    CANDIDATES_LISTED = 16,
    MOST_TIES = 1000 // each costs a search through the maps' matches
};

typedef struct {
    const Vcd *vcd;
    const TraceSetup *setup;
    PinMaps maps;
    unsigned *scores; // by scope
    bool *allowed;    // by --scope
} Choice;

static bool is_taken(const Wire mapped[WIRE_COUNT], Wire wire) {
    for (unsigned i = 0; i < WIRE_COUNT; i++) {
        if (mapped[i].variable == wire.variable && mapped[i].position == wire.position) {
            return true;
        }
    }
    return false;
}

static bool wire_scope(const Choice *choice, uint32_t scope, Wiring *wiring, Error *error) {
    *wiring = (Wiring){.scope = scope};
    if (!pin_maps_apply(&choice->maps, choice->vcd, scope, wiring->wires, error)) {
        return false;
    }
    if (choice->setup->mapped_only || scope == NO_INDEX) {
        return true;
    }
    const Chip *chip = choice->setup->chip;
    const Wiring mapped = *wiring;
    Wire named[WIRE_COUNT] = {0};
    const VcdVariable *rivals[WIRE_COUNT] = {0};
    wires_in_scope(choice->vcd, chip, scope, named, rivals);
    for (unsigned i = 0; i < WIRE_COUNT; i++) {
        if (mapped.wires[i].variable || !named[i].variable || is_taken(mapped.wires, named[i])) {
            continue;
        }
        if (rivals[i]) {
            return FAIL(error, "%s could be '%s' or '%s'; choose with --map",
                        i < FIRST_KEY_WIRE ? pin_label(chip, i).text : KEYS_VARIABLE,
                        named[i].variable->name, rivals[i]->name);
        }
        wiring->wires[i] = named[i];
    }
    return true;
}

static PathMatch match_scope(const Vcd *vcd, uint32_t scope, const char *wanted, bool any_case) {
    const VcdScope *named = &vcd->scopes[scope];
    return scope     ? match_path(vcd, named->parent, named->name, wanted, any_case)
           : *wanted ? MATCH_NONE
                     : MATCH_WHOLE;
}

static bool allow_scopes(Choice *choice, Error *error) {
    const Vcd *vcd = choice->vcd;
    const char *wanted = choice->setup->scope;
    uint32_t exact = NO_INDEX;
    for (uint32_t i = 0; wanted && i < vcd->scope_paths.names.count; i++) {
        exact = match_scope(vcd, i, wanted, false) == MATCH_WHOLE ? i : exact;
    }
    bool any = false;
    for (uint32_t i = 0; i < vcd->scope_paths.names.count; i++) {
        choice->allowed[i] =
            exact != NO_INDEX ? i == exact : !wanted || match_scope(vcd, i, wanted, true);
        any |= choice->allowed[i];
    }
    if (!any) {
        error_set(error, "there is no scope '%s'; the trace has", wanted);
        list_variables(vcd, error);
    }
    return any;
}

// Returns the first of the scopes with the best score, or NO_INDEX if that is 0.
static uint32_t score_scopes(Choice *choice) {
    const Vcd *vcd = choice->vcd;
    pin_maps_score(&choice->maps, vcd, choice->scores);
    uint32_t best = NO_INDEX;
    for (uint32_t scope = 0; scope < vcd->scope_paths.names.count; scope++) {
        unsigned *score = &choice->scores[scope];
        if (!choice->allowed[scope] || vcd->scopes[scope].first_variable == NO_INDEX) {
            *score = 0;
            continue;
        }
        Wire wires[WIRE_COUNT] = {0};
        const VcdVariable *rivals[WIRE_COUNT] = {0};
        wires_in_scope(vcd, choice->setup->chip, scope, wires, rivals);
        for (unsigned i = 0; i <= FIRST_KEY_WIRE; i++) {
            *score += wires[i].variable && (*score || !choice->setup->mapped_only);
        }
        if (*score > (best == NO_INDEX ? 0 : choice->scores[best])) {
            best = scope;
        }
    }
    // Our own wave files.
    const uint32_t model = vcd_top_scope(vcd, "model");
    const uint32_t dut = vcd_top_scope(vcd, "dut");
    if (model != NO_INDEX && dut != NO_INDEX && best == model &&
        choice->scores[dut] == choice->scores[model]) {
        choice->scores[model] = 0;
        return dut;
    }
    if (model != NO_INDEX && best == dut) {
        choice->scores[model] = 0;
    }
    return best;
}

static bool same_nets(const Wiring *a, const Wiring *b) {
    for (unsigned i = 0; i < WIRE_COUNT; i++) {
        const Wire left = a->wires[i];
        const Wire right = b->wires[i];
        if (!left.variable != !right.variable ||
            (left.variable && right.variable &&
             (left.variable->signal != right.variable->signal ||
              left.position != right.position))) {
            return false;
        }
    }
    return true;
}

// Many simulators give a net a new code at each port, so scopes that nest, one in the next, are
// also taken for one chip.
static bool stands_alone(const Choice *choice, const Wiring *chosen) {
    uint32_t innermost = chosen->scope;
    unsigned ties = 0;
    for (uint32_t scope = 0; scope < choice->vcd->scope_paths.names.count; scope++) {
        Wiring other;
        Error unused;
        if (scope == chosen->scope || choice->scores[scope] != choice->scores[chosen->scope]) {
            continue;
        }
        if (++ties > MOST_TIES) {
            return false;
        }
        if (wire_scope(choice, scope, &other, &unused) && same_nets(chosen, &other)) {
            continue;
        }
        if (!vcd_scope_is_inside(choice->vcd, scope, innermost)) {
            return false;
        }
        innermost = scope;
    }
    return true;
}

static bool has_pin(const Wiring *wiring) {
    for (unsigned i = 0; i < FIRST_KEY_WIRE; i++) {
        if (wiring->wires[i].variable) {
            return true;
        }
    }
    return false;
}

static bool choose(Choice *choice, Wiring *wiring, Error *error) {
    const Vcd *vcd = choice->vcd;
    const Chip *chip = choice->setup->chip;
    if (!allow_scopes(choice, error) || !pin_maps_read(&choice->maps, vcd, choice->setup, error)) {
        return false;
    }
    const uint32_t best = score_scopes(choice);
    if (!wire_scope(choice, best, wiring, error)) {
        return false;
    }
    if (!has_pin(wiring)) {
        error_set(error, "found no pin of %s (", chip->title);
        for (size_t i = 0; i < chip->port_count; i++) {
            error_append(error, "%s%s", i ? " " : "", port_label(&chip->ports[i]).text);
        }
        error_append(error, ")%s; name them with --map PIN=NAME. The trace has",
                     choice->setup->scope ? " in that scope" : "");
        list_variables(vcd, error);
        return false;
    }
    if (best == NO_INDEX || stands_alone(choice, wiring)) {
        return true;
    }
    error_set(error, "several scopes have the pins; choose one %s",
              choice->setup->mapped_only ? "by a path in the name" : "with --scope");
    for (uint32_t i = 0, listed = 0; i < vcd->scope_paths.names.count; i++) {
        if (choice->scores[i] == choice->scores[best] && listed++ < CANDIDATES_LISTED) {
            char *path = scope_path(vcd, i);
            error_append(error, "\n  %s", path);
            free(path);
        }
    }
    return false;
}

bool wiring_find(const Vcd *vcd, const TraceSetup *setup, Wiring *wiring, Error *error) {
    const size_t scopes = vcd->scope_paths.names.count;
    Choice choice = {vcd, setup, .scores = allocate(scopes * sizeof(unsigned)),
                     .allowed = allocate(scopes * sizeof(bool))};
    Error cause;
    const bool found = choose(&choice, wiring, &cause);
    pin_maps_free(&choice.maps);
    free(choice.scores);
    free(choice.allowed);
    return found || FAIL(error, "%s: %s", vcd->name, cause.text);
}
