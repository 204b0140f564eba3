// Turns the changes of a VCD into samples: one for each time at which a pin or a key moves.
#ifndef BCSIM_SOURCES_TRACE_SAMPLER_H
#define BCSIM_SOURCES_TRACE_SAMPLER_H

#include "sources/trace/wiring.h"

typedef struct {
    Vcd *vcd;
    Wiring wiring;
    // A signal's mark is 1 plus its first wire. This is the same for its next wire, or 0.
    uint8_t next_mark[WIRE_COUNT];
    uint32_t open_drain_pins;
    bool allows_gaps; // pins are x from $dumpoff to $dumpon; otherwise a gap is an error

    Sample now;
    Sample last;        // that was given out
    uint32_t weak_pins; // that have been at VHDL's H, so they have a pull-up
    bool has_values;
    bool has_given;
    bool is_off;
    bool has_ended;
} Sampler;

// `wiring`, `open_drain_pins` and `allows_gaps` are set, and the rest is zero.
void sampler_start(Sampler *sampler, Vcd *vcd);
TraceRead sampler_next(Sampler *sampler, Sample *sample, Error *error);

#endif
