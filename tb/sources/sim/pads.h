// Makes a design's pads behave under Verilator as the language says, or refuses the design.
//
// Verilator's own handling of z loses it through plain wires, passes a pull on as if it were a z,
// and lets drivers fight unseen. So nothing depends on it. The wrapper resolves each net that can
// float from copies of its drivers (rails.h), and the design's logic reads the result (views.h).
#ifndef BCSIM_SOURCES_SIM_PADS_H
#define BCSIM_SOURCES_SIM_PADS_H

#include "sources/sim/source_text.h"
#include "sources/sim/wiring.h"

typedef struct {
    Buffer nets; // for the wrapper
    bool needs_timing;
} Pads;

// Edits `source`, the text of `tree`. The buffer is to be freed even if this fails.
bool pads_resolve(const Tree *tree, SourceText *source, const Wiring *wiring, Pads *pads,
                  Error *error);

#endif
