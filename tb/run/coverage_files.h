// What --coverage writes: test-points.tsv, bins.tsv, and the design's line coverage.
#ifndef BCSIM_RUN_COVERAGE_FILES_H
#define BCSIM_RUN_COVERAGE_FILES_H

#include "run/job.h"
#include "run/line_coverage.h"
#include "util/output_file.h"

// Zeroed, it writes nothing.
typedef struct {
    const char *folder;
    OutputFile test_points;
    LineCoverage lines;
} CoverageFiles;

// `folder` may be NULL. Call coverage_files_discard in the end, whatever these return.
bool coverage_files_open(CoverageFiles *files, const char *folder, Error *error);
void coverage_files_add(CoverageFiles *files, const Job *job, const Outcome *outcome);
// Also gives the summary its words on the line coverage.
bool coverage_files_commit(CoverageFiles *files, Summary *summary, Error *error);
void coverage_files_discard(CoverageFiles *files);

#endif
