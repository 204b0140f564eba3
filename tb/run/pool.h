// Runs jobs in processes of their own, several at a time, and outlives a design that hangs or
// crashes.
#ifndef BCSIM_RUN_POOL_H
#define BCSIM_RUN_POOL_H

#include <stdio.h>

#include "run/job.h"

// Called in the order of the jobs. `printed` is what the job wrote to stdout and stderr, or NULL
// if it wrote nothing. Returning false ends the run.
typedef bool JobDone(void *context, const Job *job, const Outcome *outcome, double seconds,
                     FILE *printed);

bool pool_run(const Job *jobs, size_t count, const Settings *settings, JobDone *done, void *context,
              Error *error);

#endif
