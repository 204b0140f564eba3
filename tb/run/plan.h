// Turns the command line's files, folders and --random into checked jobs.
#ifndef BCSIM_RUN_PLAN_H
#define BCSIM_RUN_PLAN_H

#include "run/job.h"

typedef struct {
    Job *jobs;
    size_t count;
    size_t file_count; // with other shards' and with each file counted once
} Plan;

// Every input is read to its end first, so that bad input stops the run before it starts.
bool plan_make(const Settings *settings, Plan *plan, Error *error);
void plan_free(Plan *plan);

#endif
