// The devices of one pass through a job.
#ifndef BCSIM_RUN_RIG_H
#define BCSIM_RUN_RIG_H

#include "bench/bench.h"
#include "run/job.h"

// Sets the chip, the clock, the devices and whether the loop is open. `start` needs no seed.
bool rig_open(const Job *job, const Settings *settings, DesignStart start, BenchSetup *bench,
              Error *error);
bool rig_close(BenchSetup *bench, Error *error);

#endif
