// Turns the command line's files and folders, the generators and --random into checked jobs.
#ifndef BCSIM_RUN_PLAN_H
#define BCSIM_RUN_PLAN_H

#include "run/job.h"

typedef struct {
    Job *jobs;    // this shard's come first
    size_t count; // of this shard's
    size_t total;
    size_t file_count; // with each file counted once
    bool has_suite;    // the bundled one
} Plan;

// Every input is read to its end first, so that bad input stops the run before it starts.
bool plan_make(const Settings *settings, Plan *plan, Error *error);

typedef struct {
    const Chip *chip;
    const Coverage *covered;
    Time frame;     // the design's
    unsigned round; // from 0
} Holes;

// Adds a scenario for each of the chip's generators that has holes to fill.
bool plan_fill(const Settings *settings, const Holes *holes, Plan *plan, Error *error);

void plan_free(Plan *plan);

#endif
