// Checks a scenario, and plays it on a bench.
#ifndef BCSIM_SOURCES_SCENARIO_SCENARIO_H
#define BCSIM_SOURCES_SCENARIO_SCENARIO_H

#include "bench/bench.h"
#include "sources/scenario/reader.h"

// Whoever judges the expectations. Only those of the chip on the bench reach it.
typedef struct {
    void (*begin_look)(void *context); // at the start of a statement that watches a frame
    void (*judge)(void *context, const Statement *statement); // at its end
    void *context;
} Judge;

typedef struct {
    Bench *bench;
    unsigned instance; // which of the scenario's chips is on the bench
    Judge judge;
    // NULL, or a least value for each SerialTime that `timing` sets. The next `wait` then makes up
    // what the transfers saved on the default timing, so that the floors don't shift what follows.
    const Time *serial_floors;
    Time *shortest_serial; // NULL, or where to note the shortest of each that a transfer had
} Stage;

// Reads all of it, the files that it names too, without simulating. `*length` is about how long
// it will last.
bool scenario_check(const ScenarioSource *source, ScenarioSetup *setup, Time *length, Error *error);

// Ends early, and without an error, if the bench stops.
bool scenario_play(const ScenarioSource *source, const Stage *stage, Error *error);

#endif
