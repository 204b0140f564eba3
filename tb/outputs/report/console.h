// Results on standard output.
#ifndef BCSIM_OUTPUTS_REPORT_CONSOLE_H
#define BCSIM_OUTPUTS_REPORT_CONSOLE_H

#include "outputs/report/summary.h"

void console_result(const Result *result);
// One line, for a failure whose cause has been told.
void console_repeated_failure(const Result *result, const char *cause);
void console_pictures(const Result *result);
// What the verdict rests on: the rules and the coverage, briefly if the bundled suite has passed.
void console_basis(const Summary *summary, unsigned verbosity);
// What was run and left out, and last the line "N passed, N failed".
void console_totals(const Summary *summary);

// Warnings always; commands and keys from verbosity 1; bytes from 2.
void console_event(const Chip *chip, const Event *event, unsigned verbosity);

#endif
