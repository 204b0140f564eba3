#include "sources/sim/pads.h"

#include <stdlib.h>
#include <string.h>

#include "sources/sim/bus_logic.h"
#include "sources/sim/floats.h"
#include "sources/sim/rails.h"
#include "sources/sim/tool.h"
#include "sources/sim/twins.h"
#include "sources/sim/wrapper.h"

static Net *port_net(Netlist *netlist, const TopPort *port, unsigned bit) {
    const Item var = {netlist->scopes[0], &(Node){.name = port->name, .dotted = ""}};
    return netlist_net(netlist, netlist_signal(netlist, var), bit);
}

static void connect_board(Netlist *netlist, const Wiring *wiring) {
    for (size_t i = 0; i < wiring->top->port_count; i++) {
        const TopPort *port = &wiring->top->ports[i];
        for (unsigned bit = 0; bit < top_port_width(port); bit++) {
            const Feed *feed = &wiring->feeds[i][bit];
            Net *net = port_net(netlist, port, bit);
            if (feed->kind == FEED_BOARD) {
                net->key = wrapper_feed(feed);
            } else if (feed->kind != FEED_NONE) {
                net_add_driver(net, (Driver){DRIVER_OUTSIDE, .level = wrapper_feed(feed)});
            }
        }
    }
}

// A bit that isn't read is 0 at both levels.
static void write_drive(WireWriter *writer, const Wiring *wiring, size_t index, bool level,
                        Buffer *text) {
    const TopPort *port = &wiring->top->ports[index];
    StringList bits = {0};
    bool is_read = false;
    for (unsigned bit = 0; bit < top_port_width(port); bit++) {
        Net *net = port_net(writer->netlist, port, bit);
        Buffer drive = {0};
        if (!wiring_reads(wiring, port, bit)) {
            buffer_add(&drive, "1'b0");
        } else if (net_has_rails(net)) {
            add_net_drive(writer, net, level, &drive);
        } else {
            buffer_add(&drive, "%snet_%zu[%u]", level ? "" : "~", index, bit);
        }
        is_read |= wiring_reads(wiring, port, bit);
        strings_add(&bits, "%s", drive.text);
        buffer_free(&drive);
    }
    if (is_read) {
        buffer_add(text, "  assign %s_%zu = ", level ? "high" : "low", index);
        add_bus_logic(text, &bits);
        buffer_add(text, ";\n");
    }
    strings_free(&bits);
}

static void write_pins(WireWriter *writer, const Wiring *wiring) {
    Buffer text = {0};
    buffer_add(&text, "%s", "");
    for (size_t i = 0; i < wiring->top->port_count; i++) {
        const TopPort *port = &wiring->top->ports[i];
        write_drive(writer, wiring, i, false, &text);
        write_drive(writer, wiring, i, true, &text);
        for (unsigned bit = 0; bit < top_port_width(port); bit++) {
            Net *net = port_net(writer->netlist, port, bit);
            // Only waveforms and coverage see this.
            if (*net->key.text) {
                buffer_add(&text, "  assign net_%zu[%u] = ", i, bit);
                add_net_view(writer, net, VIEW_AS_LOW, &text);
                buffer_add(&text, ";\n");
            }
        }
    }
    buffer_add(writer->text, "%s", text.text);
    buffer_free(&text);
}

static void redirect_read(Netlist *netlist, Item read) {
    const Signal *signal = netlist_signal(netlist, read);
    const View view = view_for(read.node, signal);
    Word *word = source_word(netlist->source, read.node);
    const Node *constant = compared_constant(read.node);
    const bool is_named =
        word_names(word, read.node->name) && (*read.node->dotted || !word_is(word - 1, "."));
    if (view == VIEW_NONE || (!is_named && node_is_within(read.node, "port"))) {
        return; // or the connection is implicit, and what is inside has a view of its own
    }
    if (!is_named) {
        netlist_refuse(netlist, read.node, "this use of a net that can float");
    } else if (view == VIEW_FLOATS) {
        Word *literal = source_word(netlist->source, constant);
        if (!word_is(literal - 1, "=") && !word_is(literal + (word_is(literal, "'")       ? 2
                                                              : word_is(literal + 1, "'") ? 3
                                                                                          : 1),
                                                   "= !")) {
            netlist_refuse(netlist, constant, "this comparison with z");
        }
        replace_literal(literal, "'1");
    }
    word_replace(&word->text, view_name(netlist, signal, view));
}

// Any other comparison of a floating net with z, as in a case statement, would be false for ever.
static void check_comparison(Netlist *netlist, Item read) {
    const Node *node = read.node;
    while (node_is(node->parent, "sel arraysel concat extend")) {
        node = node->parent;
    }
    const Node *parent = node->parent;
    const bool is_case =
        node_is(parent, "case") && word_is(source_word(netlist->source, parent), "case");
    const Signal *signal = netlist_signal(netlist, read);
    if ((!is_case && !node_is(parent, "eqcase neqcase")) ||
        view_for(read.node, signal) != VIEW_LEVEL) {
        return;
    }
    for (const Node *other = parent->child; other; other = other->next) {
        for (const Node *label = is_case ? other->child : other; label;
             label = is_case ? label->next : NULL) {
            if (node_is(label, "const") && constant_count(label, 'z')) {
                netlist_refuse(netlist, label, "this comparison with z");
            }
        }
    }
}

static void add_view_bit(WireWriter *writer, Signal *signal, size_t bit, View view,
                         StringList *bits) {
    Net *net = netlist_net(writer->netlist, signal, bit);
    Buffer text = {0};
    if (net_has_rails(net) || signal->stores_float) {
        add_net_view(writer, net, view, &text);
    } else if (view == VIEW_FLOATS) {
        buffer_add(&text, "1'b0");
    } else {
        add_signal_bit(&text, signal, signal->path, bit);
    }
    strings_add(bits, "%s", text.text);
    buffer_free(&text);
}

// An array gets one assignment for each element.
static void write_view(WireWriter *writer, Signal *signal, View view) {
    char *path = view_path(writer->netlist, signal, view);
    for (size_t end = signal->width; end > 0;) {
        Buffer element = {0};
        StringList bits = {0};
        const size_t start = end - 1 - add_element(&element, signal, path, end - 1);
        for (size_t bit = start; bit < end; bit++) {
            add_view_bit(writer, signal, bit, view, &bits);
        }
        buffer_add(writer->text, "  assign %s = ", element.text);
        add_bus_logic(writer->text, &bits);
        buffer_add(writer->text, ";\n");
        strings_free(&bits);
        buffer_free(&element);
        end = start;
    }
    free(path);
}

static void make_view(WireWriter *writer, Signal *signal, View view) {
    Netlist *netlist = writer->netlist;
    Buffer initial = {0};
    if (view == VIEW_TWIN) {
        twin_assignments(netlist, signal, &initial);
    } else {
        write_view(writer, signal, view);
    }
    Word *declared = source_word(netlist->source, signal->var.node);
    if (!(declared->declared_views >> view & 1)) {
        declared->declared_views |= 1u << view;
        char *name = view_name(netlist, signal, view);
        buffer_add(&word_statement_end(declared)->after,
                   " `begin_keywords \"1800-2012\" var type(\\%s ) %s%s; `end_keywords ",
                   signal->var.node->name, name, initial.text ? initial.text : "");
        free(name);
    }
    buffer_free(&initial);
}

static bool stores_a_z_value(const Signal *signal) {
    for (size_t i = 0; i < signal->store_count; i++) {
        if (has_z_value(signal->stores[i].node->child)) {
            return true;
        }
    }
    return false;
}

// One view can call for others.
static void make_views(WireWriter *writer) {
    Netlist *netlist = writer->netlist;
    for (bool made = true; made;) {
        made = false;
        for (size_t i = 0; i < netlist->signal_count; i++) {
            Signal *signal = netlist->signals[i];
            const bool needs_twin = signal->stores_float && stores_a_z_value(signal);
            const unsigned missing =
                (views_wanted(netlist, signal) | (unsigned)needs_twin << VIEW_TWIN) &
                ~signal->views;
            signal->views |= missing;
            made |= missing != 0;
            for (View view = VIEW_LEVEL; view < VIEW_NONE; view++) {
                if (missing >> view & 1) {
                    make_view(writer, signal, view);
                }
            }
        }
    }
}

// Each z is in a driver of some net, has been twinned, or is a parameter that Verilator has put in
// its places.
static void check_z_values(Netlist *netlist, const Tree *tree) {
    for (size_t i = 0; i < tree->count; i++) {
        const Node *node = tree->nodes[i];
        if (!is_z_value(node) || node_is(node->parent, "var") ||
            node_is_within(node, "contassign port enumdtype")) {
            continue;
        }
        const Word *word = source_word(netlist->source, node);
        if (!word->twin_text && !(word_is(word, "{ ,") && has_twinned_literal(word))) {
            netlist_refuse(netlist, node, "this z");
        }
    }
}

static void check_doubts(Netlist *netlist) {
    for (size_t i = 0; i < netlist->net_count; i++) {
        const Net *net = netlist->nets[i];
        if (!net->joined && net->doubt && net_is_resolved(net)) {
            netlist_refuse(
                netlist, net->doubt,
                "this kind of connection to a net that can float or has several drivers");
        }
    }
}

// Verilator refuses some strengths, and pulls that conflict. The rails have them, so they can go.
static void remove_strengths(SourceText *source) {
    for (Word *word = source->words + 1; word->token.length; word++) {
        const Word *end = word;
        if (word_is(word, "tri0")) {
            word_replace(&word->text, copy_string("tri"));
        } else if (word_is(word, "pulldown")) {
            end = word_statement_end(word);
        } else if (word_is(word, "(") &&
                   word_is(
                       word + 1,
                       "strong0 strong1 pull0 pull1 weak0 weak1 highz0 highz1 supply0 supply1")) {
            end = word_find_end(word + 1, "") + 1;
        }
        for (Word *gone = word; gone < end; gone++) {
            word_replace(&gone->text, copy_string(""));
        }
    }
}

static bool explain_refusal(const Netlist *netlist, Error *error) {
    const SourceText *source = netlist->source;
    char *place = token_place(source->text, source_word(source, netlist->refused)->token);
    restore_spaces(place);
    error_set(
        error,
        "%s: cannot judge the design under Verilator, which has no z: bcsim doesn't follow %s.\n"
        "Use --sim icarus, or drive the pad with `assign pad = enable ? level : 1'bz;` from plain "
        "signals, through ports.",
        place, netlist->refused_for);
    free(place);
    return false;
}

bool pads_resolve(const Tree *tree, SourceText *source, const Wiring *wiring, Pads *pads,
                  Error *error) {
    Netlist netlist;
    WireWriter writer = {.netlist = &netlist, .text = &pads->nets};
    netlist_make(&netlist, tree, source);
    connect_board(&netlist, wiring);
    floats_find(&netlist);
    check_doubts(&netlist);
    for (size_t i = 0; i < netlist.read_count; i++) {
        redirect_read(&netlist, netlist.reads[i]);
        check_comparison(&netlist, netlist.reads[i]);
    }
    write_pins(&writer, wiring);
    make_views(&writer);
    strings_free(&writer.copies);
    check_z_values(&netlist, tree);
    remove_strengths(source);

    const bool has_clock = wiring->links[OSC_PIN][ROLE_VALUE].is_set || netlist.has_clock_cell;
    pads->needs_timing = netlist.waits || (netlist.has_delays && !has_clock);
    const bool resolved = !netlist.refused || explain_refusal(&netlist, error);
    netlist_free(&netlist);
    return resolved;
}
