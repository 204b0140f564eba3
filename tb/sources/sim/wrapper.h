// Writes the Verilog that gives every design one face:
//
//     module bcsim_top(input osc, input probe, input [31:0] inputs, output [63:0] outputs);
//
// Bit n of `outputs` says that the design drives pin n high, and bit 32 + n that it drives it low.
// Neither is high-Z, and both is x. For `probe` under Icarus see runtime/bcsim_pad.v.
#ifndef BCSIM_SOURCES_SIM_WRAPPER_H
#define BCSIM_SOURCES_SIM_WRAPPER_H

#include "sources/sim/design.h"
#include "sources/sim/wiring.h"

// `parameters` are NAME=VALUE, where VALUE is a Verilog literal.
void wrapper_write(const Wiring *wiring, const StringList *parameters, Simulator simulator,
                   Buffer *text);

// For runtime/shim.cpp: `inputs` take effect only when `probe` flips, and `started` rises
// at the first flip. Port number n of the design
// is on net_n, and `nets` is Verilog that sets the bits of high_n and low_n which the wiring reads.
void wrapper_write_for_shim(const Wiring *wiring, const StringList *parameters, const char *nets,
                            Buffer *text);
// In the wrapper, the level that a bit is fed. For FEED_BOARD it is 0 while a key pulls the pin
// low.
Label wrapper_feed(const Feed *feed);

#endif
