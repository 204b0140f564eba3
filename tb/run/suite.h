// Builds what a plan needs, runs it, and gathers the results.
#ifndef BCSIM_RUN_SUITE_H
#define BCSIM_RUN_SUITE_H

#include "run/plan.h"

// Prints each result as it comes. False means that the run could not be finished.
bool suite_run(Plan *plan, const Settings *settings, Summary *summary, Error *error);

#endif
