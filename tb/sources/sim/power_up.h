// Edits that make a design's first moments under Verilator what they are in four states.
#ifndef BCSIM_SOURCES_SIM_POWER_UP_H
#define BCSIM_SOURCES_SIM_POWER_UP_H

#include "sources/sim/source_text.h"

void power_up_edit(const Tree *tree, SourceText *source);

#endif
