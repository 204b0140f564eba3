// A board in real time, behind a pseudo-terminal.
#ifndef BCSIM_LIVE_LIVE_H
#define BCSIM_LIVE_LIVE_H

#include "bench/bench.h"

typedef struct {
    BenchSetup rig; // its chip, clock and devices, which stay the caller's
    const Board *board;
    const char *engine;      // "the model"
    const char *link_path;   // or NULL
    const char *record_path; // or NULL
} LiveSetup;

// Returns when the user quits or a signal asks it to. A mismatch is a failure.
Status live_run(const LiveSetup *setup);

#endif
