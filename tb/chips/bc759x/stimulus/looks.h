// The waits in which the pins give the evidence that a generator's open claims lack.
#ifndef BCSIM_CHIPS_BC759X_STIMULUS_LOOKS_H
#define BCSIM_CHIPS_BC759X_STIMULUS_LOOKS_H

#include "chips/bc759x/stimulus/driver.h"

// Whether bc759x_end_round would give it, with the ledger's state as it is.
bool bc759x_can_be_seen(const Bc759xEvidence *lacks, const Bc759xLedger *ledger);
// Looks at the display as it is, and again with it turned on. It may leave BLINK_OFF set.
void bc759x_end_round(Bc759xDriver *driver);
// Times the dim levels that open claims are waiting for.
void bc759x_time_levels(Bc759xDriver *driver);

#endif
