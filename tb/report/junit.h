// The results as JUnit XML.
#ifndef BCSIM_REPORT_JUNIT_H
#define BCSIM_REPORT_JUNIT_H

#include <stdio.h>

#include "report/summary.h"

void junit_write(FILE *stream, const Summary *summary);

#endif
