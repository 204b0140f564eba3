// Reads the top's ports with no simulator, for a script's user who has neither Icarus nor
// Verilator, or whose code is beyond them. It takes only declarations that need no elaboration.
#ifndef BCSIM_SOURCES_SIM_SCRIPT_PORTS_H
#define BCSIM_SOURCES_SIM_SCRIPT_PORTS_H

#include "sources/sim/build.h"

#define NOT_PLAIN "this port has a macro, a parameter or a type of its own"

// It has only the first two steps.
extern const Backend plain_port_reader;

#endif
