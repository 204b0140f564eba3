// The levels on a simulated board, as the probes of a logic analyser meet them.
#ifndef BCSIM_SOURCES_TRACE_TESTS_PROBES_H
#define BCSIM_SOURCES_TRACE_TESTS_PROBES_H

#include "core/chip.h"

enum {
    MOST_PROBES = 32
};

// It starts low, and turns over at each of the times, which never fall.
typedef struct {
    Time *edges;
    size_t count;
} Probe;

typedef struct {
    const Chip *chip;
    Probe pins[MOST_PROBES];
    Time end;
} Probes;

// Plays a scenario on the model. Open-drain pins have pull-ups, and other released pins don't.
void probes_record(Probes *probes, const Chip *chip, const char *scenario, bool released_high);
void probes_free(Probes *probes);

void probe_add(Probe *probe, Time edge);
void probe_hold(Probe *probe, bool high);
// Makes it low whenever `other` is.
void probe_join(Probe *probe, const Probe *other);
// Sorts edges that a caller has moved or added.
void probe_sort(Probe *probe);

// The pins of a port, or 0 if the chip has no such port.
uint32_t named_pins(const Chip *chip, const char *port);
// That of a port's lowest pin.
Probe *named_probe(Probes *probes, const char *port);

#endif
