// CSV from Saleae Logic, DSView and sigrok, also after a spreadsheet has saved it.
#ifndef BCSIM_SOURCES_TRACE_CSV_H
#define BCSIM_SOURCES_TRACE_CSV_H

#include "sources/trace/capture.h"
#include "util/text_file.h"

bool csv_convert(TextFile *file, Capture *capture, Error *error);

#endif
