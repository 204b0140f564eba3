// Legal Verilog that Verilator takes without a word and then simulates differently.
#ifndef BCSIM_SOURCES_SIM_VERILATOR_LIMITS_H
#define BCSIM_SOURCES_SIM_VERILATOR_LIMITS_H

#include "util/memory.h"

// Verilator passes a z through `assign tx = pad;` only if tx is a tristate net already. So this
// gives each such output a second driver that is always z. Lines keep their numbers.
void keep_high_z(const char *top, Buffer *source);

// Names on stderr the first place of each kind that can't be mended.
void note_verilator_limits(const char *source);

#endif
