// Judges one recorded trace.
#ifndef BCSIM_RUN_CHECK_H
#define BCSIM_RUN_CHECK_H

#include "outputs/report/summary.h"
#include "run/settings.h"

// Tells what it decodes, and adds its result to the summary. False for a trace that can't be read.
bool check_trace(const char *path, const Board *board, const Settings *settings, Summary *summary,
                 Error *error);

#endif
