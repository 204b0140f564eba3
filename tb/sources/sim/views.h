// A design's logic never reads a net that floats or has several drivers, as Verilator would give it
// wrongly. It reads a view: a variable beside the net, which the wrapper sets from the net's rails.
#ifndef BCSIM_SOURCES_SIM_VIEWS_H
#define BCSIM_SOURCES_SIM_VIEWS_H

#include "sources/sim/netlist.h"

typedef enum {
    VIEW_LEVEL,  // z and x are noise
    VIEW_AS_LOW, // they are 0, as in `=== 1`
    VIEW_AS_HIGH,
    VIEW_FLOATS,       // 1 where it is z, for `=== 'z`
    VIEW_FOR_VARIABLE, // z is 0 and x is 1
    VIEW_FOR_TWIN,     // z is 1 and x is 0
    VIEW_TWIN,         // of a variable that holds a z; see twins.h
    VIEW_NONE
} View;

// The view that this reference to `signal` needs.
View view_for(const Node *reference, const Signal *signal);
// The constant that a reference is compared with by === or !==, or NULL.
const Node *compared_constant(const Node *reference);
bool signal_has_rails(const Signal *signal);

// Asks for the view in all instances of the signal's module, and returns its name there, or its
// path from the wrapper. Both are to be freed.
char *view_name(Netlist *netlist, const Signal *signal, View view);
char *view_path(Netlist *netlist, const Signal *signal, View view);

// The views that have been asked for, a bit for each.
unsigned views_wanted(const Netlist *netlist, const Signal *signal);

#endif
