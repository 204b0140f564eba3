#include "sources/sim/floats.h"

#include <stdint.h>
#include <string.h>

// NOLINTBEGIN(misc-no-recursion): expressions are trees.

static Floats most(Floats a, Floats b) {
    return a > b ? a : b;
}

bool net_is_resolved(const Net *root) {
    unsigned count = 0;
    for (const Driver *driver = root->drivers; driver; driver = driver->next) {
        const bool is_strong =
            driver->strengths[0] == STRENGTH_STRONG && driver->strengths[1] == STRENGTH_STRONG;
        count += driver->kind == DRIVER_NONE ? 0 : is_strong ? 1 : 2;
    }
    return count > 1 || root->is_special || root->floats == FLOATS_RELEASED;
}

bool net_can_conflict(const Net *root) {
    for (const Driver *low = root->drivers; low; low = low->next) {
        for (const Driver *high = root->drivers;
             low->kind != DRIVER_NONE && strcmp(low->level.text, "1'b1") != 0 && high;
             high = high->next) {
            if (high != low && high->kind != DRIVER_NONE &&
                high->strengths[1] == low->strengths[0] && strcmp(high->level.text, "1'b0") != 0) {
                return true;
            }
        }
    }
    return false;
}

bool net_has_rails(const Net *root) {
    return root->floats != FLOATS_NEVER || net_is_resolved(root);
}

Flow origin_flow(const Netlist *netlist, Origin origin) {
    if (!origin.node) {
        return FLOW_CONSTANT;
    }
    if (node_is(origin.node, "bufif1")) {
        return FLOW_GATE;
    }
    if (!origin.net && !node_is(origin.node, "cond and or logand logor")) {
        return FLOW_LOGIC;
    }
    const Word *word = source_word(netlist->source, origin.node);
    if (origin.net) {
        return word_passes_z(word) ? FLOW_NET : FLOW_LOGIC;
    }
    if (!word_is(word, "?") || !choice_passes_z(word)) {
        return FLOW_LOGIC;
    }
    return node_is(origin.node, "cond")         ? FLOW_CHOICE
           : node_is(origin.node, "and logand") ? FLOW_AND
                                                : FLOW_OR;
}

bool driver_is_logic_gate(const Driver *driver) {
    return driver->keyword && word_is(driver->keyword, "buf not and nand or nor xor xnor");
}

bool is_z_value(const Node *node) {
    return node_is(node, "const") && constant_count(node, 'z') &&
           !node_is(node->parent, "eqcase neqcase eqwild neqwild eq neq caseitem inside sformatf");
}

static Floats signal_floats(const Signal *signal) {
    Floats floats = signal ? signal->stores_float : FLOATS_NEVER;
    for (Net *net = signal ? signal->last_made : NULL; net; net = net->made_before) {
        floats = most(floats, net_root(net)->floats);
    }
    return floats;
}

bool has_z_value(const Node *expression) {
    bool found = is_z_value(expression);
    for (const Node *child = expression->child; child && !found; child = child->next) {
        found = has_z_value(child);
    }
    return found;
}

// Whether a released net is named where its z would go through.
static bool passes_released(const Netlist *netlist, Item item) {
    const Node *node = item.node;
    if (node_is(node, "varref varxref")) {
        return signal_floats(netlist_signal(netlist, item)) == FLOATS_RELEASED &&
               (node_is(node->parent, "shiftl shiftr shiftrs") ||
                word_passes_z(source_word(netlist->source, node)));
    }
    for (const Node *child = node->child; child; child = child->next) {
        if (passes_released(netlist, (Item){item.scope, child})) {
            return true;
        }
    }
    return false;
}

Floats logic_floats(const Netlist *netlist, Item logic) {
    if (has_z_value(logic.node)) {
        return FLOATS_RELEASED;
    }
    const bool moves_bits =
        node_is(logic.node, "sel arraysel slicesel shiftl shiftr shiftrs streaml streamr funcref");
    return moves_bits && passes_released(netlist, logic) ? FLOATS_UNKNOWN : FLOATS_NEVER;
}

// One pass over the nets. Each bit of a wide expression would walk all of it, so answers are kept.
// One can be stale only if a net has changed, and then another pass follows.
typedef struct {
    Netlist *netlist;
    struct {
        Item logic;
        Floats floats;
    } recent[61];
} Pass;

static Floats recall_logic_floats(Pass *pass, Item logic) {
    const size_t slot = (uintptr_t)logic.node % COUNT_OF(pass->recent);
    const Item kept = pass->recent[slot].logic;
    if (kept.node != logic.node || kept.scope != logic.scope) {
        pass->recent[slot].logic = logic;
        pass->recent[slot].floats = logic_floats(pass->netlist, logic);
    }
    return pass->recent[slot].floats;
}

static Floats bit_floats(Pass *pass, Item item, size_t bit) {
    Netlist *netlist = pass->netlist;
    const Origin origin = netlist_origin(netlist, item, bit);
    const Flow flow = origin_flow(netlist, origin);
    switch (flow) {
    case FLOW_CONSTANT:
        return origin.digit == 'z' ? FLOATS_RELEASED : FLOATS_NEVER;
    case FLOW_NET:
        return net_root(origin.net)->floats;
    case FLOW_GATE:
        return FLOATS_RELEASED;
    case FLOW_LOGIC:
        return recall_logic_floats(pass, (Item){item.scope, origin.node});
    default:
        break;
    }
    const Node *arm = flow == FLOW_CHOICE ? origin.node->child->next : origin.node->child;
    return most(bit_floats(pass, (Item){item.scope, arm}, origin.bit),
                bit_floats(pass, (Item){item.scope, arm->next}, origin.bit));
}

static Floats driver_floats(Pass *pass, const Driver *driver) {
    if (driver->strengths[0] == STRENGTH_NONE || driver->strengths[1] == STRENGTH_NONE) {
        return FLOATS_RELEASED;
    }
    switch (driver->kind) {
    case DRIVER_NONE:
        return FLOATS_UNKNOWN;
    case DRIVER_EXPRESSION:
        return driver_is_logic_gate(driver) ? FLOATS_NEVER
                                            : bit_floats(pass, driver->value, driver->bit);
    case DRIVER_VARIABLE:
        return driver->signal->stores_float;
    default:
        return FLOATS_NEVER;
    }
}

static Floats net_floats(Pass *pass, const Net *root) {
    // What isn't followed may be its driver.
    Floats floats = root->doubt || *root->key.text ? FLOATS_NEVER : FLOATS_UNKNOWN;
    for (const Driver *driver = root->drivers; driver && !*root->key.text; driver = driver->next) {
        const Floats own = driver_floats(pass, driver);
        if (own == FLOATS_NEVER) {
            return net_can_conflict(root) ? FLOATS_UNKNOWN : FLOATS_NEVER;
        }
        floats = driver->kind == DRIVER_NONE ? floats : most(floats, own);
    }
    return floats;
}

static Floats stores_float(const Netlist *netlist, const Signal *signal) {
    for (size_t i = 0; i < signal->store_count; i++) {
        const Item value = {signal->stores[i].scope, signal->stores[i].node->child};
        if (has_z_value(value.node) || passes_released(netlist, value)) {
            return FLOATS_RELEASED;
        }
    }
    return FLOATS_NEVER;
}

static bool raise_to(Floats *known, Floats found) {
    const bool rises = found > *known;
    *known = most(*known, found);
    return rises;
}

void floats_find(Netlist *netlist) {
    for (bool changed = true; changed;) {
        Pass pass = {.netlist = netlist};
        changed = false;
        // Inner nets come later, and a z mostly goes outwards.
        for (size_t i = netlist->net_count; i-- > 0;) {
            Net *net = netlist->nets[i];
            changed |= !net->joined && raise_to(&net->floats, net_floats(&pass, net));
        }
        for (size_t i = 0; i < netlist->signal_count; i++) {
            Signal *signal = netlist->signals[i];
            changed |= raise_to(&signal->stores_float, stores_float(netlist, signal));
        }
    }
}

// NOLINTEND(misc-no-recursion)
