// The simulator's own VCD, with the design's inner signals, as a part of ours.
#ifndef BCSIM_OUTPUTS_WAVE_INNER_H
#define BCSIM_OUTPUTS_WAVE_INNER_H

#include "sources/trace/source.h"
#include "sources/trace/vcd.h"

typedef struct {
    TraceSource source;
    Vcd vcd;
    uint32_t top; // the design's scope
    VcdChange change;
    Time time; // of that change, or TIME_NEVER after the last
} Inner;

// Call inner_close even if it fails.
bool inner_open(Inner *inner, const char *path, Error *error);
void inner_close(Inner *inner);
// The design's top module becomes a scope named `inner`.
void inner_declare(const Inner *inner, FILE *out);
bool inner_copy_change(Inner *inner, FILE *out, Error *error);

#endif
