#include "sources/sim/views.h"

#include <stdlib.h>

#include "sources/sim/floats.h"

const Node *compared_constant(const Node *reference) {
    while (node_is(reference->parent, "sel arraysel") && reference == reference->parent->child) {
        reference = reference->parent;
    }
    return node_is(reference->parent, "eqcase neqcase") ? node_child(reference->parent, "const")
                                                        : NULL;
}

bool signal_has_rails(const Signal *signal) {
    bool has_rails = signal->stores_float;
    for (Net *net = signal->last_made; net && !has_rails; net = net->made_before) {
        has_rails = net_has_rails(net_root(net));
    }
    return has_rails;
}

// Verilator is right about a variable, and about a net that only a variable drives.
static bool needs_level(Net *net) {
    const Net *root = net_root(net);
    const Driver *driver = root->drivers;
    const bool is_held =
        driver && !driver->next && driver->kind == DRIVER_VARIABLE && !root->is_special;
    return !is_held && !(net->own && net->own->kind == DRIVER_VARIABLE) && net_is_resolved(root);
}

View view_for(const Node *reference, const Signal *signal) {
    const Node *constant = compared_constant(reference);
    // The z is edited for all instances, also for those in which the net can't float.
    if (constant &&
        (signal_has_rails(signal) || (signal->is_net && constant_count(constant, 'z')))) {
        static const char digits[] = {
            [VIEW_AS_LOW] = '1', [VIEW_AS_HIGH] = '0', [VIEW_FLOATS] = 'z'};
        for (View view = VIEW_AS_LOW; view <= VIEW_FLOATS; view++) {
            if (constant_count(constant, digits[view]) == node_width(constant)) {
                return view;
            }
        }
    }
    for (Net *net = signal->last_made; net; net = net->made_before) {
        if (needs_level(net)) {
            return VIEW_LEVEL;
        }
    }
    return VIEW_NONE;
}

// The underscore keeps it out of waveforms and coverage.
static char *plain_name(Netlist *netlist, const Signal *signal, View view) {
    static const char *const words[] = {"level",        "as_low",   "as_high", "floats",
                                        "for_variable", "for_twin", "twin"};
    source_word(netlist->source, signal->var.node)->views |= 1u << view;
    return format_string("_bcsim_%s_%s", words[view], signal->var.node->name);
}

char *view_name(Netlist *netlist, const Signal *signal, View view) {
    char *plain = plain_name(netlist, signal, view);
    char *name = format_string("\\%s ", plain);
    free(plain);
    return name;
}

char *view_path(Netlist *netlist, const Signal *signal, View view) {
    char *plain = plain_name(netlist, signal, view);
    char *path = path_in(signal->var.scope->path, plain);
    free(plain);
    return path;
}

unsigned views_wanted(const Netlist *netlist, const Signal *signal) {
    return source_word(netlist->source, signal->var.node)->views;
}
