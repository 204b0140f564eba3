// Writes the logic of a bus's bits as one operation on vectors, which a simulator does at the cost
// of one bit. The wrapper's logic runs on every cycle.
#ifndef BCSIM_SOURCES_SIM_BUS_LOGIC_H
#define BCSIM_SOURCES_SIM_BUS_LOGIC_H

#include "util/memory.h"

// Adds an expression whose bit n is the one-bit expression `bits[n]`.
void add_bus_logic(Buffer *text, const StringList *bits);

#endif
