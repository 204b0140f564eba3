// Adds up Verilator's counts by source line. A line has run once every block and branch on it has.
#ifndef BCSIM_RUN_LINE_COVERAGE_H
#define BCSIM_RUN_LINE_COVERAGE_H

#include <stdint.h>
#include <stdio.h>

#include "util/memory.h"

typedef struct {
    char *file;
    unsigned long line;
    char *point; // which block or branch, in whatever instance
    uint64_t hits;
} LineCount;

typedef struct {
    LineCount *items; // sorted
    size_t count;
} LineCoverage;

// Takes the user's own files from a .dat file, and not bcsim's wrappers or stand-ins.
void line_coverage_add(LineCoverage *coverage, const char *dat_path);

typedef struct {
    size_t lines;
    size_t run;
} LineTotals;

// `never_run` gets `FILE:LINE: TEXT` for each line that has not run.
LineTotals line_coverage_write(const LineCoverage *coverage, FILE *lcov, FILE *never_run);
void line_coverage_free(LineCoverage *coverage);

#endif
