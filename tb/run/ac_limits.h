// Finds out whether a design fails only because a serial host uses the AC table to the full.
#ifndef BCSIM_RUN_AC_LIMITS_H
#define BCSIM_RUN_AC_LIMITS_H

#include "run/trial.h"

// Takes a failed outcome. If a slower host makes it pass, it is filed under the chip's timing rule,
// and true is returned. A job that investigates also finds which limits, and what the design needs.
bool blame_ac_limits(const TrialSetup *setup, Outcome *outcome);

#endif
