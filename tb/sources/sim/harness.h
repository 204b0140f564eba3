// A design in a simulator that is a program of its own: Icarus, GHDL, or one that a script runs.
// runtime/bcsim_harness.v has the protocol.
#ifndef BCSIM_SOURCES_SIM_HARNESS_H
#define BCSIM_SOURCES_SIM_HARNESS_H

#include "sources/sim/build.h"
#include "sources/sim/harness_blocks.h"

// How the simulator is run. The build's `command` is the start of its argv.
typedef struct {
    // Each is put before a path, to make an argument.
    const char *commands_option;
    const char *answers_option;
    const char *wave_option;
    // It runs in the scratch folder, and an early end or a silence needn't be the design's doing.
    bool is_script;
    bool quits_by_failing; // so its last words and its status mean nothing
    // Whether that line of a source runs when signals change, and so meets unknown ones in reset.
    bool (*is_triggered)(const char *source, unsigned long line);
} Harness;

#define VERILOG_HARNESS                                                                            \
    .commands_option = "+bcsim_commands=", .answers_option = "+bcsim_answers=",                    \
    .wave_option = "+bcsim_wave=", .is_triggered = is_in_always_block

Device *harness_start(const Harness *harness, const Build *build, const DesignStart *start,
                      Error *error);

typedef struct {
    bool started; // false if the design's own check ended the run first
    bool has_x;
    bool has_z;
    bool complained; // of an $error: the design's, or the one that the probe asks for
} HarnessTraits;

// Starts the simulator and ends it at once. What it prints is shown only in an error.
bool harness_probe(const Harness *harness, const Build *build, HarnessTraits *traits, Error *error);

#endif
