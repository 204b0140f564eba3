// An elaborated design, flattened: which bits are one net, and what drives each.
#ifndef BCSIM_SOURCES_SIM_NETLIST_H
#define BCSIM_SOURCES_SIM_NETLIST_H

#include "sources/sim/source_text.h"
#include "util/units.h"

typedef struct Scope Scope;
typedef struct Signal Signal;
typedef struct Net Net;
typedef struct Driver Driver;

// An instance, a block or a function.
struct Scope {
    char *path; // as the wrapper names it: "dut.core.lane[2]"
    const Node *node;
    const Scope *outer;   // NULL for the top
    const Node *instance; // of a module
    size_t nth;           // in an array of instances, from the right
};

// Something in one instance of its module.
typedef struct {
    const Scope *scope;
    const Node *node;
} Item;

typedef enum {
    FLOATS_NEVER,
    FLOATS_UNKNOWN, // it lacks a driver, or can be x: two states do for reading it, not for a pin
    FLOATS_RELEASED // by a z or a gate
} Floats;

typedef enum {
    STRENGTH_STRONG,
    STRENGTH_PULL,
    STRENGTH_WEAK,
    STRENGTH_NONE
} Strength;

struct Signal {
    char *path;
    Item var;
    size_t width;
    bool is_net;
    Net **bits; // NULL until one is needed, as is each
    Net *last_made;
    Item *stores; // the procedural assignments to it
    size_t store_count;
    Floats stores_float;
    unsigned views; // that have been made
};

typedef enum {
    DRIVER_NONE,
    DRIVER_EXPRESSION, // a bit of `value`
    DRIVER_VARIABLE,   // a bit of `signal`
    DRIVER_OUTSIDE     // `level`, an expression in the wrapper
} DriverKind;

struct Driver {
    DriverKind kind;
    Item value;
    Signal *signal;
    size_t bit;
    Label level;
    Strength strengths[2]; // of a 0 and of a 1
    const Word *keyword;   // of an assignment or gate
    Driver *next;
};

// One bit. Those that ports join have one root, which holds what is known of them all.
struct Net {
    Net *joined;
    Net *made_before; // of the same signal
    Driver *own;      // a variable holds its own value, unless it is assigned continuously
    Driver *drivers;
    bool is_special;   // it has an inout port, or is reached from the wrapper
    const Node *doubt; // something touches it that isn't followed
    Floats floats;
    Label key;     // on a pin that the board pulls up: 0 while a key pulls it low
    size_t number; // in the wrapper; 0 until it is written
};

typedef struct {
    SourceText *source;
    Scope **scopes;
    size_t scope_count;
    Signal **signals;
    size_t signal_count;
    void *by_path; // of signals, for tsearch
    Net **nets;
    size_t net_count;
    Item *reads; // references that take a value
    size_t read_count;
    bool waits;      // a process has a delay, an event control or a wait inside it
    bool has_delays; // of any kind
    bool has_clock_cell;
    const Node *refused; // the first thing that can't be followed
    const char *refused_for;
} Netlist;

void netlist_make(Netlist *netlist, const Tree *tree, SourceText *source);
void netlist_free(Netlist *netlist);
// `what` completes "bcsim doesn't follow".
void netlist_refuse(Netlist *netlist, const Node *node, const char *what);

// The signal that a var, varref or varxref stands for, or NULL.
Signal *netlist_signal(const Netlist *netlist, Item reference);
// The root of a bit.
Net *netlist_net(Netlist *netlist, Signal *signal, size_t bit);
Net *net_root(Net *net);
Driver *net_add_driver(Net *net, Driver driver);
// "scope.name", escaped if need be. To be freed.
char *path_in(const char *scope, const char *name);

// Where one bit of an expression comes from, seen through selects and concatenations.
typedef struct {
    const Node *node; // a reference, or an operator; NULL for a constant
    size_t bit;
    char digit; // of a constant
    Net *net;   // of a reference
} Origin;

Origin netlist_origin(Netlist *netlist, Item expression, size_t bit);

#endif
