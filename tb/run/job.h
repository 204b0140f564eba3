// One scenario or vector file, for one chip on one board, and what came of it.
#ifndef BCSIM_RUN_JOB_H
#define BCSIM_RUN_JOB_H

#include <limits.h>

#include "outputs/report/summary.h"
#include "run/settings.h"
#include "sources/random/generated.h"
#include "sources/scenario/reader.h"

typedef struct {
    char *name; // "CHIP/hello"
    char *stem; // of the files that it writes; no other job has the same
    char *path; // to give to `bcsim run`; NULL for a generated or random scenario
    char *text; // NULL, or a scenario that fills holes or can't be read twice, such as a pipe
    size_t text_length;
    Recipe recipe; // of one with no path
    bool is_vector;
    bool is_probe;     // it only measures the frame
    bool is_bundled;   // its warnings are meant
    bool investigates; // a failure is worth many more runs: to shrink it, or find the AC limit
    ScenarioSetup setup;
    unsigned instance;
    uint32_t clock_hz;
    Time length; // roughly
    Time frame;
    Time measured_frame; // 0 until it is
    const Build *build;  // NULL: the model alone
    char *vector_path;   // NULL, or where to write its vectors
} Job;

// Plain data, since it comes from another process.
typedef struct {
    ResultKind kind;
    Label cause; // failures that share it are probably one fault: "rule picture"
    bool can_be_investigated;
    bool is_saved; // shrunk, as its .scn file
    bool hung;     // or crashed: the rest of the run is pointless
    bool outputs_moved;
    bool has_line_counts; // in its .dat file
    Time failed_at;       // TIME_NEVER if there is nothing that a waveform could show
    uint32_t last_line;
    Time simulated;
    uint64_t cycles;
    Time frame; // as measured
    Time shortest_serial[SERIAL_TIMES];
    unsigned expectations;
    unsigned left_out;
    uint64_t commands; // one bit for each of the chip's commands that the host sent
    RuleResult results[MAX_RULES];
    Coverage coverage;
    Pictures pictures;
    Moment moment;
    char message[4 * PATH_MAX + 8192]; // its lines name a few files
} Outcome;

// The heartbeat while the job does slow work that is not the design's.
#define HEARTBEAT_PAUSED TIME_NEVER

static inline bool job_is_left_out(const Job *job, const Settings *settings) {
    return job->setup.reference_only && settings->level == LEVEL_DATASHEET;
}

// A file named after the job, in a folder. The caller frees it.
char *job_file(const Job *job, const char *folder, const char *extension);
// Gives a generated job its text, set-up and length, for `measured_frame`. The text stays NULL if
// there is no hole to fill.
bool job_generate(Job *job, Error *error);
void job_free(Job *job);

#endif
