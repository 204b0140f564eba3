// Faults of a chip, made by rewriting the pins of a good one.
#ifndef BCSIM_SOURCES_TRACE_TESTS_FAULTS_H
#define BCSIM_SOURCES_TRACE_TESTS_FAULTS_H

#include "sources/trace/tests/probes.h"

// A board on which no capture can show a fault.
typedef enum {
    HIDDEN_NEVER,
    HIDDEN_BY_JOINED_DATA, // the host may be the one that pulls the wire low
    HIDDEN_BY_LOW_SEGMENTS // released lines look like key strobes
} Hiding;

typedef struct {
    const char *name;
    HostKind host;
    Hiding hiding;
    const char *ports; // that show it, parted by spaces, the most telling first
    Time quiet;        // that it takes to show, at the end of the traffic
    void (*apply)(Probes *probes);
} Fault;

extern const Fault faults[];
extern const size_t fault_count;

#endif
