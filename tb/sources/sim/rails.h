// Resolves nets as the language does, in two-state logic for the wrapper. Net n has these wires,
// for each level v, 0 or 1:
//
//     driven_v_n_s   a driver gives it v, with the Strength s
//     is_v_n         the strongest do; neither level is z, and both are x
#ifndef BCSIM_SOURCES_SIM_RAILS_H
#define BCSIM_SOURCES_SIM_RAILS_H

#include "sources/sim/logic_copy.h"
#include "sources/sim/views.h"

// Adds an expression that is 1 while the design drives the net to the level, or makes it x. A pull
// or a weak driver counts as high-Z.
void add_net_drive(WireWriter *writer, Net *root, bool level, Buffer *text);
void add_net_view(WireWriter *writer, Net *root, View view, Buffer *text);

#endif
