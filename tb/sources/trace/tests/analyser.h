// A logic analyser, with the flaws of a real one.
#ifndef BCSIM_SOURCES_TRACE_TESTS_ANALYSER_H
#define BCSIM_SOURCES_TRACE_TESTS_ANALYSER_H

#include <stdio.h>

#include "sources/random/dice.h"
#include "sources/trace/tests/probes.h"

typedef enum {
    FLAW_NONE,
    FLAW_SKEW,   // some channels are a sample late
    FLAW_SPIKES, // three samples are wrong
    FLAW_COUNT
} Flaw;

typedef struct {
    uint32_t pins;
    bool joins_data; // din's probe is on a wire that is dout too
    unsigned kilohertz;
    int error_ppm; // of its crystal
    Time start;
    bool writes_csv; // as Saleae Logic 2, which states no rate; otherwise VCD, as sigrok
} Analyser;

void analyser_write(const Analyser *analyser, const Probes *probes, Flaw flaw, Dice *dice,
                    FILE *file);

#endif
