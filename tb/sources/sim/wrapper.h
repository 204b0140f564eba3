// Writes the Verilog that gives every design one face:
//
//     module bcsim_top(input osc, input probe, input [31:0] inputs, output [63:0] outputs);
//
// Bit n of `outputs` says that the design drives pin n high, and bit 32 + n that it drives it low.
// Neither is high-Z, and both is x. For `probe` under Icarus see runtime/bcsim_pad.v. Under
// Verilator with BCSIM_SHIM defined, `inputs` take effect only when it flips.
#ifndef BCSIM_SOURCES_SIM_WRAPPER_H
#define BCSIM_SOURCES_SIM_WRAPPER_H

#include "sources/sim/design.h"
#include "sources/sim/wiring.h"

// `parameters` are NAME=VALUE, where VALUE is a Verilog literal.
void wrapper_write(const Wiring *wiring, const StringList *parameters, Simulator simulator,
                   Buffer *text);

#endif
