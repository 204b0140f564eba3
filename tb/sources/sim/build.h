// What the simulators' back ends have in common.
#ifndef BCSIM_SOURCES_SIM_BUILD_H
#define BCSIM_SOURCES_SIM_BUILD_H

#include "sources/sim/design.h"
#include "sources/sim/top.h"
#include "sources/sim/tree.h"
#include "sources/sim/wiring.h"

#define CLOCK_PARAMETER "CLK_HZ"

typedef struct Backend Backend;

struct Build {
    const Backend *backend;
    const Chip *chip;
    uint32_t clock_hz;
    unsigned timeout_seconds;
    Label tool;
    bool hides_x;
    bool has_reset;
    Error failure;             // empty, unless the design's own check stopped its elaboration
    StringList source_folders; // where $readmem looks, after the working folder
    Top top;
    char *scratch;      // a folder of its own
    void *library;      // Verilator's product, from dlopen
    StringList command; // starts a simulator that is a program of its own
};

// A build under way.
typedef struct {
    const Design *design;
    Build *build;
    StringList files;      // the user's, or our RTL
    StringList parameters; // NAME=VALUE, where VALUE is a Verilog literal
    Buffer identity;       // the tool's exact version, for the cache
    Buffer source;         // all files, preprocessed
    const Wiring *wiring;  // during `compile`
    Buffer wrapper;
    size_t copy_count; // of edited sources in the scratch folder
    bool needs_timing; // Verilator has to run the design's delays
    Buffer tree_text;
    Tree tree; // from Verilator's `find_ports`
} Workshop;

// The steps, in their order.
struct Backend {
    bool (*preprocess)(Workshop *shop, Error *error); // sets `source` and the build's `tool`
    bool (*find_ports)(Workshop *shop, Error *error); // adds them to the build's `top`
    bool (*compile)(Workshop *shop, Error *error);
    Device *(*start)(const Build *build, const DesignStart *start, Error *error);
    // NULL, or takes the place of the first two, and sets the build's `top` and `tool`.
    bool (*read_top)(Workshop *shop, Error *error);
};

extern const Backend verilator_backend;
extern const Backend icarus_backend;
extern const Backend ghdl_backend;
extern const Backend script_backend;

Device *verilator_start(const Build *build, const DesignStart *start, Error *error);

// Adds each plusarg with its leading `+`.
void add_plusargs(StringList *argv, const DesignStart *start);

// Decodes the wrapper's `outputs`.
static inline Pins wrapper_pins(uint64_t outputs, uint32_t output_pins) {
    const uint32_t high = (uint32_t)outputs;
    const uint32_t low = (uint32_t)(outputs >> 32);
    return (Pins){high, ~(high ^ low) & output_pins};
}

#endif
