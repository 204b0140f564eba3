// The results as one page that needs no network and no script.
#ifndef BCSIM_OUTPUTS_REPORT_HTML_H
#define BCSIM_OUTPUTS_REPORT_HTML_H

#include <stdio.h>

#include "outputs/report/summary.h"

// What bounds the page. Results past these are only counted.
enum {
    REPORT_DIAGRAMS = 20,
    REPORT_FAILURES = 100,
    REPORT_OTHERS = 500
};

void html_write(FILE *stream, const Summary *summary);

#endif
