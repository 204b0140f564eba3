// Vendor cells: bcsim's stand-ins in runtime/cells, and what to say of any other that has no model.
#ifndef BCSIM_SOURCES_SIM_CELLS_H
#define BCSIM_SOURCES_SIM_CELLS_H

#include "sources/sim/outline.h"

// The module whose one output is the bench's clock.
#define CLOCK_CELL "bcsim_clock"

// The files of stand-ins. Where vendors share a name, the one that fits `source` comes first.
bool cells_list(const char *source, StringList *paths, Error *error);

// `outline` is of `source`, and has been marked from the top. `built` is NULL, or has the name of
// each module in the elaborated design.
bool cells_check(const Outline *outline, const char *source, const StringList *built, Error *error);
// Adds advice to a simulator's error, if that is about a module that nothing defines.
void cells_explain_missing(const Outline *outline, Error *error);

#endif
