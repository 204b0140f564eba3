// Copies of a design's expressions, in the wrapper, which reach its signals by hierarchical names.
#ifndef BCSIM_SOURCES_SIM_LOGIC_COPY_H
#define BCSIM_SOURCES_SIM_LOGIC_COPY_H

#include "sources/sim/netlist.h"

typedef struct {
    Netlist *netlist;
    Buffer *text;
    size_t count;      // of numbers given to nets
    StringList copies; // WIDTH=VALUE of each wire copy_N, so that the bits of a bus share one
    bool has_noise;
} WireWriter;

// Declares a wire with the expression's value, and gives one of its bits.
Label logic_copy(WireWriter *writer, Item expression, size_t bit);
// Adds the element of an array that holds a bit, and returns the bit's place in it. `path` names
// the signal or one of its views.
size_t add_element(Buffer *text, const Signal *signal, const char *path, size_t bit);
void add_signal_bit(Buffer *text, const Signal *signal, const char *path, size_t bit);

#endif
