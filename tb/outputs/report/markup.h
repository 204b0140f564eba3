// Users' text in XML and HTML.
#ifndef BCSIM_OUTPUTS_REPORT_MARKUP_H
#define BCSIM_OUTPUTS_REPORT_MARKUP_H

#include <stdio.h>

// Writes any bytes as text that is safe in an element or a quoted attribute. Those that XML can't
// hold, control characters and invalid UTF-8, are spelt as \xNN. NULL is empty.
void markup_text(FILE *stream, const char *text);
void markup_first_line(FILE *stream, const char *text);

#endif
