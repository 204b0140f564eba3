// The user's --map options, applied to the variables of a trace.
#ifndef BCSIM_SOURCES_TRACE_PIN_MAP_H
#define BCSIM_SOURCES_TRACE_PIN_MAP_H

#include "sources/trace/wiring.h"

// One NAME of a map.
typedef struct {
    char *text;
    bool inverted;
    BitRange range;
    uint32_t *matches; // the variables that it could mean
    size_t match_count;
} MappedSignal;

// PIN=NAME,NAME,...
typedef struct {
    char *pin;
    unsigned wires[WIRE_COUNT]; // lowest first
    unsigned wire_count;
    MappedSignal *names; // highest first
    size_t name_count;
} PinMap;

typedef struct {
    PinMap *items;
    size_t count;
} PinMaps;

// Call pin_maps_free even if it fails.
bool pin_maps_read(PinMaps *maps, const Vcd *vcd, const TraceSetup *setup, Error *error);
void pin_maps_free(PinMaps *maps);
// Adds one to a scope's score for each mapped name that it holds.
void pin_maps_score(const PinMaps *maps, const Vcd *vcd, unsigned *scores);
// A name is looked for in `scope` first, which may be NO_INDEX.
bool pin_maps_apply(const PinMaps *maps, const Vcd *vcd, uint32_t scope, Wire wires[WIRE_COUNT],
                    Error *error);

// Appends a line for each of the first scopes, with the first of its variables.
void list_variables(const Vcd *vcd, Error *error);

#endif
