// Runs a job, and follows its failure up.
#ifndef BCSIM_RUN_EXECUTE_H
#define BCSIM_RUN_EXECUTE_H

#include "run/job.h"

// Runs in this process. What it has to say on the way goes to stdout. `*heartbeat` is the
// simulated time.
void job_execute(const Job *job, const Settings *settings, volatile Time *heartbeat,
                 Outcome *outcome);

#endif
