#include "sources/sim/rails.h"

#include <stdlib.h>

#include "sources/sim/floats.h"

// NOLINTBEGIN(misc-no-recursion): a net is written after those that drive it.

// One of the two wires for a value: it is 1 while the value is that level, or x.
typedef struct {
    WireWriter *writer;
    bool level;
    Buffer *text;
} Rail;

static size_t write_net(WireWriter *writer, Net *root);

static void add_logic(Rail rail, Item logic, size_t bit) {
    buffer_add(rail.text, "%s%s", rail.level ? "" : "~", logic_copy(rail.writer, logic, bit).text);
}

static void add_bit(Rail rail, Item item, size_t bit);

static void add_arms(Rail rail, Item first, size_t bit, const char *between) {
    add_bit(rail, first, bit);
    buffer_add(rail.text, "%s", between);
    add_bit(rail, (Item){first.scope, first.node->next}, bit);
}

static void add_bit(Rail rail, Item item, size_t bit) {
    Netlist *netlist = rail.writer->netlist;
    const Origin origin = netlist_origin(netlist, item, bit);
    const Flow flow = origin_flow(netlist, origin);
    if (flow == FLOW_CONSTANT) {
        buffer_add(rail.text, "1'b%d", origin.digit == 'x' || origin.digit == '0' + rail.level);
        return;
    }
    const Item whole = {item.scope, origin.node};
    const Item first = {item.scope, origin.node->child};
    buffer_add(rail.text, "(");
    if (flow == FLOW_NET && net_has_rails(net_root(origin.net))) {
        buffer_add(rail.text, "is_%d_%zu", rail.level,
                   write_net(rail.writer, net_root(origin.net)));
    } else if (flow == FLOW_CHOICE) {
        const Label condition = logic_copy(rail.writer, first, 0);
        buffer_add(rail.text, "%s & ", condition.text);
        add_arms(rail, (Item){item.scope, first.node->next}, origin.bit,
                 format_label(" | ~%s & ", condition.text).text);
    } else if (flow == FLOW_AND || flow == FLOW_OR) {
        add_arms(rail, first, origin.bit, (flow == FLOW_AND) == rail.level ? " & " : " | ");
    } else if (flow == FLOW_GATE) {
        buffer_add(rail.text, "%s & ", logic_copy(rail.writer, first, origin.bit).text);
        add_logic(rail, (Item){item.scope, first.node->next}, origin.bit);
    } else if (logic_floats(netlist, whole)) {
        netlist_refuse(netlist, origin.node, "a z through this operator or function");
    } else if (node_is(node_type(origin.node), "unpackarraydtype")) {
        add_logic(rail, item, bit);
    } else {
        add_logic(rail, whole, origin.bit);
    }
    buffer_add(rail.text, ")");
}

// A switch passes on a z, and the strength too.
static void add_switch(Rail rail, Item gate, size_t bit, Strength strength) {
    const Item data = {gate.scope, gate.node->child->next};
    const Origin origin = netlist_origin(rail.writer->netlist, data, bit);
    const bool has_rails = origin_flow(rail.writer->netlist, origin) == FLOW_NET &&
                           net_has_rails(net_root(origin.net));
    if (!has_rails && strength != STRENGTH_STRONG) {
        return;
    }
    buffer_add(rail.text, " | %s & ",
               logic_copy(rail.writer, (Item){gate.scope, gate.node->child}, bit).text);
    if (has_rails) {
        buffer_add(rail.text, "driven_%d_%zu_%d", rail.level,
                   write_net(rail.writer, net_root(origin.net)), strength);
    } else {
        add_bit(rail, data, bit);
    }
}

static void add_variable(Rail rail, const Signal *signal, size_t bit) {
    char *path = signal->stores_float && !rail.level
                     ? view_path(rail.writer->netlist, signal, VIEW_TWIN)
                     : copy_string(signal->path);
    buffer_add(rail.text, "%s", rail.level ? "" : "~");
    add_signal_bit(rail.text, signal, path, bit);
    free(path);
}

static bool is_switch(const Driver *driver) {
    return driver->keyword && word_is(driver->keyword, "nmos pmos") &&
           node_is(driver->value.node, "bufif1");
}

static void add_driver(Rail rail, const Driver *driver, Strength strength) {
    if (is_switch(driver)) {
        add_switch(rail, driver->value, driver->bit, strength);
        return;
    }
    if (driver->kind == DRIVER_NONE || driver->strengths[rail.level] != strength) {
        return;
    }
    buffer_add(rail.text, " | ");
    if (driver->kind == DRIVER_OUTSIDE) {
        buffer_add(rail.text, "%s(%s)", rail.level ? "" : "~", driver->level.text);
    } else if (driver->kind == DRIVER_VARIABLE) {
        add_variable(rail, driver->signal, driver->bit);
    } else if (driver_is_logic_gate(driver)) {
        add_logic(rail, driver->value, driver->bit);
    } else {
        add_bit(rail, driver->value, driver->bit);
    }
}

// The board's pull-up is weaker than any of the design's, and a key is stronger.
static void add_board(Rail rail, const Net *root, Strength strength) {
    if (strength == STRENGTH_PULL) {
        buffer_add(rail.text, rail.level ? " & %s" : " | ~%s", root->key.text);
    } else if (strength == STRENGTH_WEAK && rail.level) {
        buffer_add(rail.text, " | 1'b1");
    }
}

static size_t write_net(WireWriter *writer, Net *root) {
    if (root->number) {
        return root->number;
    }
    const size_t number = root->number = ++writer->count;
    Buffer text = {0};
    for (int level = 0; level < 2; level++) {
        const Rail rail = {writer, level, &text};
        for (Strength strength = STRENGTH_STRONG; strength < STRENGTH_NONE; strength++) {
            buffer_add(&text, "  wire driven_%d_%zu_%d = (1'b0", level, number, strength);
            for (const Driver *driver = root->drivers; driver; driver = driver->next) {
                add_driver(rail, driver, strength);
            }
            buffer_add(&text, ")");
            if (*root->key.text) {
                add_board(rail, root, strength);
            }
            buffer_add(&text, ";\n");
        }
        const Label same = format_label("driven_%d_%zu", level, number);
        const Label other = format_label("driven_%d_%zu", !level, number);
        buffer_add(&text, "  wire is_%d_%zu = %s_0 | ~%s_0 & (%s_1 | ~%s_1 & %s_2);\n", level,
                   number, same.text, other.text, same.text, other.text, same.text);
    }
    buffer_add(writer->text, "%s", text.text);
    buffer_free(&text);
    return number;
}

static bool has_only_strong_drivers(const Net *root) {
    bool only_strong = true;
    for (const Driver *driver = root->drivers; driver; driver = driver->next) {
        for (int level = 0; level < 2; level++) {
            only_strong &= !is_switch(driver) && (driver->strengths[level] == STRENGTH_STRONG ||
                                                  driver->strengths[level] == STRENGTH_NONE);
        }
    }
    return only_strong;
}

void add_net_drive(WireWriter *writer, Net *root, bool level, Buffer *text) {
    // Only weaker drivers can make an x that the strong ones' two levels don't show.
    if (has_only_strong_drivers(root)) {
        buffer_add(text, "1'b0");
        for (const Driver *driver = root->drivers; driver; driver = driver->next) {
            add_driver((Rail){writer, level, text}, driver, STRENGTH_STRONG);
        }
        return;
    }
    const size_t number = write_net(writer, root);
    buffer_add(text, "driven_%d_%zu_0 | is_0_%zu & is_1_%zu", level, number, number, number);
}

static bool can_be_unknown(Net *root) {
    return root->floats != FLOATS_NEVER || net_can_conflict(root);
}

// The usual key row, written without the net's own wires, so that a bus of them can be one
// operation.
static void add_row_level(WireWriter *writer, Net *root, Buffer *text) {
    buffer_add(text, "((");
    add_net_drive(writer, root, true, text);
    buffer_add(text, ") | ~(");
    add_net_drive(writer, root, false, text);
    buffer_add(text, ") & %s)", root->key.text);
}

void add_net_view(WireWriter *writer, Net *root, View view, Buffer *text) {
    if (view == VIEW_LEVEL && *root->key.text && has_only_strong_drivers(root) &&
        !can_be_unknown(root)) {
        add_row_level(writer, root, text);
        return;
    }
    const size_t number = write_net(writer, root);
    static const char *const forms[] = {[VIEW_AS_LOW] = "(is_1_%zu & ~is_0_%zu)",
                                        [VIEW_AS_HIGH] = "(is_1_%zu | ~is_0_%zu)",
                                        [VIEW_FLOATS] = "(~is_1_%zu & ~is_0_%zu)",
                                        [VIEW_FOR_VARIABLE] = "is_1_%zu",
                                        [VIEW_FOR_TWIN] = "~is_0_%zu"};
    if (view != VIEW_LEVEL) {
        buffer_add(text, forms[view], number, number);
    } else if (can_be_unknown(root)) {
        buffer_add(text, "(is_0_%zu == is_1_%zu ? noise[%zu] : is_1_%zu)", number, number,
                   number % 15, number);
        if (!writer->has_noise) {
            buffer_add(writer->text, "  reg [14:0] noise = 15'h5A69;\n  always @(posedge osc) "
                                     "noise <= {noise[13:0], ^noise[14:13]};\n");
        }
        writer->has_noise = true;
    } else {
        buffer_add(text, "is_1_%zu", number);
    }
}

// NOLINTEND(misc-no-recursion)
