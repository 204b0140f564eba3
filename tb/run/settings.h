// What the user asked for.
#ifndef BCSIM_RUN_SETTINGS_H
#define BCSIM_RUN_SETTINGS_H

#include "core/coverage.h"
#include "sources/sim/design.h"
#include "util/terminal.h"

typedef enum {
    LEVEL_EXACT,
    LEVEL_DATASHEET
} Level;

typedef struct {
    StringList inputs;
    // Its chip is NULL and its clock 0 unless they were given. `maps` also serves traces.
    Design design;
    StringList plusargs;
    Level level;
    Time frame;      // 0 unless given
    Time reset_time; // likewise
    Effort effort;
    const char *scope;
    const char *spike_filter;
    const char *sample_rate;
    bool requires_all;

    uint64_t seed;
    uint64_t random_count;
    uint64_t workers;
    uint64_t shard; // from 1
    uint64_t shard_count;
    uint64_t timeout_seconds;
    bool fail_fast;
    bool verdict_only; // a failure is not run again
    StringList only;   // patterns for the names of the scenarios to run; none means all
    unsigned verbosity;
    TextStyle style; // of the real stdout, which a worker can't see

    const char *out_folder;
    const char *vector_folder;
    const char *wave_path;
    bool wave_for_viewing; // with osc, inner signals and a save file
    const char *junit_path;
    const char *report_path;
    const char *coverage_folder;

    const char *board;
    const char *link_path;
    const char *record_path;

    Buffer command;      // all of it, as a shell would take it
    Buffer design_flags; // those of its options that a rerun of one scenario needs
    const char *program;
} Settings;

#endif
