// Reads a Verilog design as far as its top's ports.
#ifndef BCSIM_SOURCES_SIM_VERILOG_TOP_H
#define BCSIM_SOURCES_SIM_VERILOG_TOP_H

#include "sources/sim/build.h"

// Sets the build's `top` and the shop's `parameters`, with the first two steps of `reader`. The
// shop's `files` then include the library modules and stand-ins that the design uses.
bool read_verilog_top(Workshop *shop, const Backend *reader, Error *error);
// Frees what that leaves in the shop.
void forget_source(Workshop *shop);

#endif
