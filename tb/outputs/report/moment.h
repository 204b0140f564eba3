// Keeps the samples around a failure, for its timing diagram.
#ifndef BCSIM_OUTPUTS_REPORT_MOMENT_H
#define BCSIM_OUTPUTS_REPORT_MOMENT_H

#include "outputs/report/summary.h"

// How far a failure's waveform reaches on either side of it.
#define MOMENT_BEFORE (3 * MILLISECOND)
#define MOMENT_AFTER (1 * MILLISECOND)

// Takes every sample of the stream, once `failed_at` and `compares` are set. Where the pins are
// busy the moment is shorter.
void moment_add(Moment *moment, const Sample *expected, const Sample *actual);
// The stream has ended at this time, and its last sample held until then.
void moment_finish(Moment *moment, Time end);

#endif
