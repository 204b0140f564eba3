// One scenario or vector file, for one chip on one board, and what came of it.
#ifndef BCSIM_RUN_JOB_H
#define BCSIM_RUN_JOB_H

#include "outputs/report/summary.h"
#include "run/settings.h"
#include "sources/scenario/reader.h"

typedef struct {
    char *name; // "bc7591/hello"
    char *path; // to give to `bcsim run`; NULL for a random scenario
    char *text; // of a scenario that can't be read twice, such as a pipe
    size_t text_length;
    uint64_t random_number; // from 1; 0 for a file
    bool is_vector;
    bool is_probe; // it only measures the frame
    bool is_quiet; // its warnings are meant
    ScenarioSetup setup;
    unsigned instance;
    uint32_t clock_hz;
    Time length; // roughly
    Time frame;
    const Build *build; // NULL: the model alone
    char *vector_path;  // NULL, or where to write its vectors
} Job;

// Plain data, since it comes from another process.
typedef struct {
    ResultKind kind;
    char message[6144];
    bool hung; // or crashed: the rest of the run is pointless
    bool outputs_moved;
    Time simulated;
    uint64_t cycles;
    Time frame; // as measured
    unsigned expectations;
    unsigned left_out;
    uint64_t commands; // one bit for each of the chip's commands that the host sent
    RuleResult results[MAX_RULES];
    Coverage coverage;
    Pictures pictures;
    Moment moment;
} Outcome;

// The heartbeat while the job does slow work that is not the design's.
#define HEARTBEAT_PAUSED TIME_NEVER

// A file named after the job, in a folder. The caller frees it.
char *job_file(const Job *job, const char *folder, const char *extension);

// Runs the job in this process. What it has to say on the way goes to stdout. `*heartbeat` is the
// simulated time.
void job_execute(const Job *job, const Settings *settings, volatile Time *heartbeat,
                 Outcome *outcome);

#endif
