// A design to simulate: our RTL or a user's, built once and started for each scenario.
#ifndef BCSIM_SOURCES_SIM_DESIGN_H
#define BCSIM_SOURCES_SIM_DESIGN_H

#include "core/chip.h"
#include "core/device.h"

typedef enum {
    SIM_VERILATOR,
    SIM_ICARUS,
    SIM_MODEL, // no design is built
    SIM_GHDL,
    SIM_SCRIPT
} Simulator;

typedef struct {
    const Chip *chip;
    Simulator simulator;
    const char *script; // of SIM_SCRIPT
    uint32_t clock_hz;
    unsigned timeout_seconds;
    // As the user gave them, in order: files, folders, "-f" LIST and "-y" FOLDER.
    StringList sources;
    StringList files;         // none: our RTL, with CLK_HZ set to the clock
    const char *top;          // NULL: the one module that no other uses, or else the chip's name
    StringList library_files; // searched for the modules that `files` lack, and then these:
    StringList library_folders;
    StringList library_extensions;
    StringList other_inputs; // lists, headers and libraries, which an output must not replace
    StringList include_folders;
    StringList defines;    // NAME or NAME=VALUE
    StringList parameters; // NAME=VALUE
    StringList maps;       // PIN=NAME
    bool inner_signals;    // it will be asked for them
    bool coverage;         // Verilator only
} Design;

typedef struct {
    uint64_t seed; // for the registers' first values
    StartState state;
    const StringList *plusargs;
    const char *inner_wave_path; // NULL, or a VCD for all of the design's signals, on our time axis
    const char *coverage_path;   // NULL, or a file for Verilator's counts
} DesignStart;

typedef struct Build Build;

// Fills in `files`, and whatever else the file lists give, from `sources`.
bool design_gather_sources(Design *design, Error *error);
void design_free(Design *design);

// Takes the build from the cache if it can, and otherwise says on stderr that it is building.
Build *design_build(const Design *design, Error *error);
void build_free(Build *build);
// "Verilator 5.006".
const char *build_tool(const Build *build);
const char *build_top(const Build *build);
// Its simulator has two states, so the absence of X proves nothing.
bool build_hides_x(const Build *build);
// Its top has a CLK_HZ, so it can be run at a slower clock.
bool build_has_clock_parameter(const Build *build);

// A design can hang or crash, so it is started in a process of its own, forked after the build.
Device *design_start(const Build *build, const DesignStart *start, Error *error);

#endif
