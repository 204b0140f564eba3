// Finds out from Verilator's own C++ whether a falling edge of osc needs evaluating.
#ifndef BCSIM_SOURCES_SIM_FALLING_EDGE_H
#define BCSIM_SOURCES_SIM_FALLING_EDGE_H

#include "util/memory.h"

// `code` is all that runs after start-up. If it reads osc only to detect a rising edge, returns the
// member that holds osc's last level: clearing that is then all that a falling edge does. Any other
// use, and any spelling that isn't known here, gives NULL. The caller frees the name.
char *rising_edge_memory(const char *code);

#endif
