// Anything that behaves as a chip: a golden model, a simulator, or a stored vector.
#ifndef BCSIM_CORE_DEVICE_H
#define BCSIM_CORE_DEVICE_H

#include "core/sample.h"
#include "util/error.h"

// What a design's registers hold at power-on, where its source gives no value.
typedef enum {
    START_RANDOM,
    START_ZEROS,
    START_ONES
} StartState;

typedef struct Device Device;

// A new device is at time 0, with no edge given, por_n low and the other inputs idle.
// `run`, `drive` and `finish` return false, with `failure` set, when it can't go on: $finish,
// $fatal, a loop.
struct Device {
    // Gives edges of osc (see osc.h) until `edges` is `last_edge`, or until one changes an output.
    // `until` is the time of the next input change at the earliest, and is not before that of
    // `last_edge`: a simulator with delays may look that far to let outputs settle.
    bool (*run)(Device *device, uint64_t last_edge, Time until);
    // Changes inputs at `now`, which is after edge number `edges` and before the next one. `clk`
    // changes after the others, if several change.
    bool (*drive)(Device *device, Time now, uint32_t inputs);
    // NULL, or ends the simulation at `now`, which runs the design's `final` blocks.
    bool (*finish)(Device *device, Time now);
    // Returns false, with an error, if something that it was to write could not be written.
    bool (*close)(Device *device, Error *error);

    uint64_t edges;
    Pins outputs; // the chip's own drive; every other bit is 0
    Error failure;
    bool cannot_judge; // `failure` is bad input or a simulator's limit, and not the design's fault
};

#endif
