// Writes the VCD text of a wave: its declarations, then all its sources in the order of time.
#ifndef BCSIM_OUTPUTS_WAVE_MERGE_H
#define BCSIM_OUTPUTS_WAVE_MERGE_H

#include "outputs/wave/decoded.h"
#include "outputs/wave/wave.h"

typedef struct {
    const WaveSetup *setup;
    const Signals *signals;
    const Signal *osc[SIDES]; // NULL where there is none
    Spool *spools[SIDES * TRACK_COUNT + 1];
    unsigned spool_count;
    Span span;
} Merge;

bool merge_write(const Merge *merge, FILE *out, Error *error);

#endif
