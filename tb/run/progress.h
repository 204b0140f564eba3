// How far a run has come, and the time left: a line that is redrawn on a terminal, and a line now
// and then in a log.
#ifndef BCSIM_RUN_PROGRESS_H
#define BCSIM_RUN_PROGRESS_H

#include "util/units.h"

typedef struct {
    double began;
    double next_logged;
} Progress;

Progress progress_begin(void);
// `share` is of the simulated time, from 0 to 1.
void progress_tell(Progress *progress, const char *doing, double share);

#endif
