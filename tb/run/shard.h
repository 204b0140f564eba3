// Shares a run's jobs out, so that shards on several machines can write to one folder.
#ifndef BCSIM_RUN_SHARD_H
#define BCSIM_RUN_SHARD_H

#include "run/job.h"

// Gives jobs that share a stem a number each. Fails if two would write the same vectors.
bool name_jobs_apart(Job *jobs, size_t count, Error *error);
// Moves this shard's jobs to the front, in their order, and returns how many they are.
size_t take_shard(Job *jobs, size_t count, const Settings *settings);

#endif
