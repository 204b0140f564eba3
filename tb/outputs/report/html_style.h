#ifndef BCSIM_OUTPUTS_REPORT_HTML_STYLE_H
#define BCSIM_OUTPUTS_REPORT_HTML_STYLE_H

#include <stdio.h>

void html_write_style(FILE *stream);

#endif
