#include "sources/sim/netlist.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/cells.h"
#include "util/text.h"

// NOLINTBEGIN(misc-no-recursion): the design is a tree.

#define MODULES "module iface primitive"

static void add_item(Item **items, size_t *count, Item item) {
    *items = grow_array(*items, *count, sizeof item);
    (*items)[(*count)++] = item;
}

char *path_in(const char *scope, const char *name) {
    const bool is_plain = !name[identifier_length(name)];
    return format_string(is_plain ? "%s.%s" : "%s.\\%s ", scope, name);
}

static int by_path(const void *a, const void *b) {
    return strcmp(((const Signal *)a)->path, ((const Signal *)b)->path);
}

static Signal *find_signal(const Netlist *netlist, const char *scope, const char *name) {
    const Signal wanted = {.path = path_in(scope, name)};
    Signal *const *found = tfind(&wanted, &netlist->by_path, by_path);
    free(wanted.path);
    return found ? *found : NULL;
}

// Verilator writes lane[2] as lane__BRA__2__KET__.
static char *plain_scopes(const char *dotted) {
    Buffer plain = {0};
    buffer_add(&plain, "%s", "");
    while (*dotted) {
        const bool opens = starts_with(dotted, "__BRA__");
        const bool closes = starts_with(dotted, "__KET__");
        buffer_add(&plain, "%c", opens ? '[' : closes ? ']' : *dotted);
        dotted += opens || closes ? 7 : 1;
    }
    return plain.text;
}

static Signal *find_hierarchical(const Netlist *netlist, Item reference) {
    char *dotted = plain_scopes(reference.node->dotted);
    Signal *signal = NULL;
    for (const Scope *scope = reference.scope; scope && !signal; scope = scope->outer) {
        const Token first = token_at(dotted);
        const bool is_named = node_is(scope->node, MODULES) && token_is(first, scope->node->name);
        char *path = format_string(is_named ? "%s%s" : "%s.%s", scope->path,
                                   dotted + (is_named ? first.length : 0));
        signal = find_signal(netlist, path, reference.node->name);
        free(path);
    }
    free(dotted);
    return signal;
}

Signal *netlist_signal(const Netlist *netlist, Item reference) {
    if (*reference.node->dotted) {
        return find_hierarchical(netlist, reference);
    }
    for (const Scope *scope = reference.scope;; scope = scope->outer) {
        Signal *signal = find_signal(netlist, scope->path, reference.node->name);
        if (signal || node_is(scope->node, MODULES)) {
            return signal;
        }
    }
}

Net *net_root(Net *net) {
    while (net->joined) {
        net = net->joined;
    }
    return net;
}

Driver *net_add_driver(Net *net, Driver driver) {
    net = net_root(net);
    driver.next = net->drivers;
    net->drivers = allocate(sizeof driver);
    *net->drivers = driver;
    return net->drivers;
}

static Net *new_net(Netlist *netlist) {
    netlist->nets = grow_array(netlist->nets, netlist->net_count, sizeof(Net *));
    return netlist->nets[netlist->net_count++] = allocate(sizeof(Net));
}

static Net *own_net(Netlist *netlist, Signal *signal, size_t bit) {
    if (!signal->bits) {
        signal->bits = allocate(signal->width * sizeof(Net *));
    }
    if (!signal->bits[bit]) {
        Net *net = signal->bits[bit] = new_net(netlist);
        net->made_before = signal->last_made;
        signal->last_made = net;
        if (!signal->is_net) {
            net->own = net_add_driver(net, (Driver){DRIVER_VARIABLE, .signal = signal, .bit = bit});
        }
    }
    return signal->bits[bit];
}

Net *netlist_net(Netlist *netlist, Signal *signal, size_t bit) {
    return net_root(own_net(netlist, signal, bit));
}

static void join(Net *outer, Net *inner) {
    outer = net_root(outer);
    inner = net_root(inner);
    if (outer == inner) {
        return;
    }
    Driver **end = &inner->drivers;
    while (*end) {
        end = &(*end)->next;
    }
    *end = outer->drivers;
    outer->drivers = inner->drivers;
    inner->drivers = NULL;
    outer->is_special |= inner->is_special;
    outer->doubt = outer->doubt ? outer->doubt : inner->doubt;
    inner->joined = outer;
}

Origin netlist_origin(Netlist *netlist, Item expression, size_t bit) {
    const Node *node = expression.node;
    const Node *first = node->child;
    const Node *second = first ? first->next : NULL;
    const Node *inner = first;
    if (bit >= node_width(node)) {
        return (Origin){.digit = 'x'};
    }
    if (node_is(node, "const")) {
        return (Origin){.digit = constant_digit(node, bit)};
    }
    if (!first) {
        Signal *signal =
            node_is(node, "varref varxref") ? netlist_signal(netlist, expression) : NULL;
        return (Origin){
            node, bit, .net = signal && bit < signal->width ? own_net(netlist, signal, bit) : NULL};
    }
    if (node_is(node, "sel arraysel") && node_is(second, "const")) {
        bit += (size_t)constant_value(second) * (node_is(node, "sel") ? 1 : node_width(node));
    } else if (node_is(node, "concat") && second) {
        const size_t low_width = node_width(second);
        inner = bit < low_width ? second : first;
        bit -= bit < low_width ? 0 : low_width;
    } else if (node_is(node, "replicate") && node_width(first)) {
        bit %= node_width(first);
    } else if (!node_is(node, "extend extends")) {
        return (Origin){.node = node, .bit = bit};
    } else if (bit >= node_width(first)) {
        if (node_is(node, "extend")) {
            return (Origin){.digit = '0'};
        }
        bit = node_width(first) - 1;
    }
    return netlist_origin(netlist, (Item){expression.scope, inner}, bit);
}

// A bit that is driven continuously. One that can't be found gets a net of its own.
static Net *target_net(Netlist *netlist, Item target, size_t bit) {
    const Origin origin = netlist_origin(netlist, target, bit);
    Net *net = origin.net ? origin.net : new_net(netlist);
    if (!origin.net) {
        net->doubt = origin.node;
    } else if (net->own) {
        net->own->kind = DRIVER_NONE;
    }
    return net;
}

static void doubt_signal(Netlist *netlist, Signal *signal, const Node *cause) {
    for (size_t bit = 0; bit < signal->width; bit++) {
        netlist_net(netlist, signal, bit)->doubt = cause;
    }
}

static void doubt_all_in(Netlist *netlist, Item item) {
    Signal *signal = node_is(item.node, "varref varxref") ? netlist_signal(netlist, item) : NULL;
    if (signal) {
        doubt_signal(netlist, signal, item.node);
    }
    for (const Node *child = item.node->child; child; child = child->next) {
        doubt_all_in(netlist, (Item){item.scope, child});
    }
}

// Bits are numbered from an array's lowest index, and the language pairs arrays left to left.
static bool runs_the_other_way(const Node *one, const Node *other) {
    const Node *types[] = {node_type(one), node_type(other)};
    if (!node_is(types[0], "unpackarraydtype") || !node_is(types[1], "unpackarraydtype")) {
        return node_is(types[0], "unpackarraydtype") || node_is(types[1], "unpackarraydtype");
    }
    const Range ranges[] = {node_range(types[0]), node_range(types[1])};
    return (ranges[0].left < ranges[0].right) != (ranges[1].left < ranges[1].right) ||
           runs_the_other_way(&(Node){.type = types[0]->target}, &(Node){.type = types[1]->target});
}

static void read_strengths(const Word *keyword, Strength *strengths) {
    static const char *const words[] = {"supply0 supply1 strong0 strong1", "pull0 pull1",
                                        "weak0 weak1", "highz0 highz1"};
    for (const Word *word = keyword + 2; keyword->token.length && word_is(keyword + 1, "(") &&
                                         word->token.length && !word_is(word, ")");
         word++) {
        for (size_t i = 0; i < COUNT_OF(words); i++) {
            if (word_is(word, words[i])) {
                strengths[word->token.text[word->token.length - 1] - '0'] = (Strength)i;
            }
        }
    }
}

static Driver pull_driver(bool up) {
    return (Driver){DRIVER_OUTSIDE, .level = format_label("1'b%d", up),
                    .strengths = {STRENGTH_PULL, STRENGTH_PULL}};
}

static void add_statement(Netlist *netlist, Item statement) {
    const Node *value = statement.node->child;
    const bool is_pull = node_is(statement.node, "pull");
    const Item target = {statement.scope, is_pull ? value : value->next};
    const Word *keyword = word_statement(source_word(netlist->source, statement.node));
    Driver driver = is_pull ? pull_driver(word_is(keyword, "pullup"))
                            : (Driver){DRIVER_EXPRESSION, .value = {statement.scope, value}};
    driver.keyword = keyword;
    read_strengths(keyword, driver.strengths);
    for (const size_t width = node_width(target.node); driver.bit < width; driver.bit++) {
        Net *net = target_net(netlist, target, driver.bit);
        net_add_driver(net, driver);
        if (runs_the_other_way(value, target.node)) {
            net_root(net)->doubt = statement.node;
        }
    }
}

static void connect(Netlist *netlist, Item connection, const Scope *inner) {
    const Node *port = connection.node->target;
    const Item outer = {connection.scope, connection.node->child};
    Signal *signal = port && outer.node ? find_signal(netlist, inner->path, port->name) : NULL;
    if (!signal) {
        return;
    }
    const size_t first = node_width(outer.node) > signal->width ? inner->nth * signal->width : 0;
    const bool is_input = strcmp(port->direction, "input") == 0;
    for (size_t bit = 0; bit < signal->width; bit++) {
        Net *net = own_net(netlist, signal, bit);
        const Origin origin = netlist_origin(netlist, outer, first + bit);
        const Word *word = origin.net ? source_word(netlist->source, origin.node) : NULL;
        if (!is_input) {
            join(target_net(netlist, outer, first + bit), net);
        } else if (word && word_joins(word, origin.node->name)) {
            join(origin.net, net);
        } else {
            net_add_driver(net, (Driver){DRIVER_EXPRESSION, outer, .bit = first + bit});
        }
        if (runs_the_other_way(outer.node, port)) {
            net_root(net)->doubt = connection.node;
        }
    }
}

static void add_signal(Netlist *netlist, Item var) {
    Signal *signal = allocate(sizeof *signal);
    const Word *keyword = source_net_keyword(netlist->source, var.node);
    *signal = (Signal){path_in(var.scope->path, var.node->name), var, node_width(var.node),
                       .is_net = keyword && !node_is(var.scope->node, "func task")};
    netlist->signals = grow_array(netlist->signals, netlist->signal_count, sizeof(Signal *));
    netlist->signals[netlist->signal_count++] = signal;
    tsearch(signal, &netlist->by_path, by_path);
    for (size_t bit = 0; keyword && signal->is_net && bit < signal->width; bit++) {
        Net *net = own_net(netlist, signal, bit);
        net->is_special = strcmp(var.node->direction, "inout") == 0;
        if (word_is(keyword, "tri0 tri1")) {
            net_add_driver(net, pull_driver(word_is(keyword, "tri1")));
        } else if (word_is(keyword, "wand wor triand trior trireg")) {
            net->doubt = var.node;
        } else if (strcmp(var.scope->node->name, CLOCK_CELL) == 0) {
            net_add_driver(net, (Driver){DRIVER_OUTSIDE, .level = format_label("osc")});
            net->is_special = netlist->has_clock_cell = true;
        }
    }
}

static bool opens_scope(const Node *node) {
    return *node->name && node_is(node, "begin func task");
}

static void declare_in(Netlist *netlist, const Scope *scope, const Node *parent);

static void add_scope(Netlist *netlist, const Scope *outer, const Node *node, char *path) {
    Scope *scope = allocate(sizeof *scope);
    *scope = (Scope){.node = node, .outer = outer};
    scope->path = path;
    netlist->scopes = grow_array(netlist->scopes, netlist->scope_count, sizeof(Scope *));
    netlist->scopes[netlist->scope_count++] = scope;
    declare_in(netlist, scope, node);
}

static void add_instances(Netlist *netlist, const Scope *scope, const Node *instance) {
    const Range range = node_range(instance);
    char *path = path_in(scope->path, instance->name);
    for (size_t nth = 0; nth < range_count(range); nth++) {
        const int index = range.right + (range.left < range.right ? -1 : 1) * (int)nth;
        const size_t number = netlist->scope_count;
        add_scope(netlist, scope, instance->target,
                  node_child(instance, "range") ? format_string("%s[%d]", path, index)
                                                : copy_string(path));
        netlist->scopes[number]->instance = instance;
        netlist->scopes[number]->nth = nth;
    }
    free(path);
}

static void declare_in(Netlist *netlist, const Scope *scope, const Node *parent) {
    for (const Node *node = parent->child; node; node = node->next) {
        if (node_is(node, "var")) {
            add_signal(netlist, (Item){scope, node});
        } else if (node_is(node, "instance") && node->target) {
            add_instances(netlist, scope, node);
        } else if (opens_scope(node)) {
            add_scope(netlist, scope, node, format_string("%s.%s", scope->path, node->name));
        } else if (!node_is(node, "class")) {
            declare_in(netlist, scope, node);
        }
    }
}

// A name that goes through an interface port may be any namesake outside a module's own body.
static void add_read(Netlist *netlist, Item reference) {
    if (netlist_signal(netlist, reference)) {
        add_item(&netlist->reads, &netlist->read_count, reference);
        return;
    }
    for (size_t i = 0; *reference.node->dotted && i < netlist->signal_count; i++) {
        Signal *signal = netlist->signals[i];
        if (!node_is(signal->var.scope->node, "module") &&
            strcmp(signal->var.node->name, reference.node->name) == 0) {
            doubt_signal(netlist, signal, reference.node);
        }
    }
}

static void follow(Netlist *netlist, Item item);

// `statement` is a procedural assignment, or NULL.
static void follow_target(Netlist *netlist, Item target, const Node *statement) {
    const Node *node = target.node;
    const bool is_reference = node_is(node, "varref varxref");
    Signal *signal = is_reference ? netlist_signal(netlist, target) : NULL;
    if (signal && statement) {
        add_item(&signal->stores, &signal->store_count, (Item){target.scope, statement});
    } else if (is_reference && !signal) {
        add_read(netlist, target);
    }
    for (const Node *child = node->child; child; child = child->next) {
        if (child == node->child || node_is(node, "concat")) {
            follow_target(netlist, (Item){target.scope, child}, statement);
        } else {
            follow(netlist, (Item){target.scope, child});
        }
    }
}

// Verilator turns `assign w = 0;` into an initial block.
static bool is_continuous(const Netlist *netlist, const Node *assignment) {
    return node_is(assignment, "contassign") ||
           (node_is(assignment->parent, "initial") &&
            !word_is(source_word(netlist->source, assignment->parent), "initial"));
}

static void follow(Netlist *netlist, Item item) {
    const Node *node = item.node;
    const Node *target = NULL;
    const Node *store = NULL;
    if (node_is(node, "varref varxref")) {
        add_read(netlist, item);
    } else if (node_is(node, "contassign assign assigndly") && node->child && node->child->next) {
        target = node->child->next;
        store = is_continuous(netlist, node) ? NULL : node;
    } else if (node_is(node, "pull") || (node_is(node, "port") && node->target &&
                                         strcmp(node->target->direction, "input") != 0)) {
        target = node->child;
    } else if (node_is(node, "assignforce release assignalias alias")) {
        doubt_all_in(netlist, item);
    } else if (node_is(node, "delay eventcontrol wait")) {
        netlist->has_delays = true;
        netlist->waits |= !node_is(node->parent, "contassign assigndly var");
    }
    if (target && !store && !node_is(node, "port")) {
        add_statement(netlist, item);
    }
    for (const Node *child = node->child; child; child = child->next) {
        if (child == target) {
            follow_target(netlist, (Item){item.scope, child}, store);
        } else if (!opens_scope(child) && !node_is(child, "class")) {
            follow(netlist, (Item){item.scope, child});
        }
    }
}

void netlist_make(Netlist *netlist, const Tree *tree, SourceText *source) {
    *netlist = (Netlist){.source = source};
    add_scope(netlist, NULL, tree->top, copy_string("dut"));
    for (size_t i = 0; i < netlist->scope_count; i++) {
        const Scope *scope = netlist->scopes[i];
        follow(netlist, (Item){scope, scope->node});
        for (const Node *port = scope->instance ? scope->instance->child : NULL; port;
             port = port->next) {
            if (node_is(port, "port")) {
                connect(netlist, (Item){scope->outer, port}, scope);
            }
        }
    }
}

void netlist_refuse(Netlist *netlist, const Node *node, const char *what) {
    if (!netlist->refused) {
        netlist->refused = node;
        netlist->refused_for = what;
    }
}

void netlist_free(Netlist *netlist) {
    for (size_t i = 0; i < netlist->net_count; i++) {
        for (Driver *driver = netlist->nets[i]->drivers, *next = NULL; driver; driver = next) {
            next = driver->next;
            free(driver);
        }
        free(netlist->nets[i]);
    }
    for (size_t i = 0; i < netlist->signal_count; i++) {
        tdelete(netlist->signals[i], &netlist->by_path, by_path);
    }
    for (size_t i = 0; i < netlist->signal_count; i++) {
        Signal *signal = netlist->signals[i];
        free(signal->path);
        free(signal->bits);
        free(signal->stores);
        free(signal);
    }
    for (size_t i = 0; i < netlist->scope_count; i++) {
        free(netlist->scopes[i]->path);
        free(netlist->scopes[i]);
    }
    free(netlist->nets);
    free(netlist->signals);
    free(netlist->scopes);
    free(netlist->reads);
}

// NOLINTEND(misc-no-recursion)
