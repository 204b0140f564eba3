// The results as JUnit XML.
#ifndef BCSIM_OUTPUTS_REPORT_JUNIT_H
#define BCSIM_OUTPUTS_REPORT_JUNIT_H

#include <stdio.h>

#include "outputs/report/summary.h"

void junit_write(FILE *stream, const Summary *summary);

#endif
