// The timing diagrams of a failure.
#ifndef BCSIM_OUTPUTS_REPORT_HTML_WAVES_H
#define BCSIM_OUTPUTS_REPORT_HTML_WAVES_H

#include <stdio.h>

#include "outputs/report/summary.h"

// A close-up that can be read, and the whole moment too if that is longer.
void html_write_waves(FILE *stream, const Chip *chip, const Moment *moment);

#endif
