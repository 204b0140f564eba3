// Which bit of which variable of a trace is each pin. docs/traces.md gives the rules.
#ifndef BCSIM_SOURCES_TRACE_WIRING_H
#define BCSIM_SOURCES_TRACE_WIRING_H

#include "sources/trace/trace.h"
#include "sources/trace/vcd.h"

#define KEYS_VARIABLE "bcsim_keys"

// A wire's number is its bit of `Pins`, or FIRST_KEY_WIRE plus a key value.
enum {
    FIRST_KEY_WIRE = 32,
    WIRE_COUNT = FIRST_KEY_WIRE + MAX_KEYS
};

typedef struct {
    const VcdVariable *variable; // NULL if the trace lacks it
    uint32_t position;           // in a value, from the right
    bool inverted;
} Wire;

typedef struct {
    uint32_t scope; // NO_INDEX if the maps alone found the pins
    Wire wires[WIRE_COUNT];
} Wiring;

bool wiring_find(const Vcd *vcd, const TraceSetup *setup, Wiring *wiring, Error *error);

#endif
