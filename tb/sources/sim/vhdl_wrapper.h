// Writes the VHDL that gives every design one face, as wrapper.h does in Verilog. It uses the
// package bcsim_pads, in runtime/bcsim_harness.vhd.
#ifndef BCSIM_SOURCES_SIM_VHDL_WRAPPER_H
#define BCSIM_SOURCES_SIM_VHDL_WRAPPER_H

#include "sources/sim/wiring.h"

// The package with a constant for each generic, and a subtype for each port, of the same name.
#define VHDL_TYPES "work.bcsim_types"

void vhdl_wrapper_write(const Wiring *wiring, uint32_t clock_hz, Buffer *text);

#endif
