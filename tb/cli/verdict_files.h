// The files of --junit and --report. They are opened first, so that a bad path costs no run.
#ifndef BCSIM_CLI_VERDICT_FILES_H
#define BCSIM_CLI_VERDICT_FILES_H

#include "outputs/report/summary.h"
#include "run/settings.h"
#include "util/output_file.h"

typedef struct {
    OutputFile junit;
    OutputFile report;
} VerdictFiles;

// Call verdict_files_discard in the end, whatever these two return.
bool verdict_files_open(VerdictFiles *files, const Settings *settings, Error *error);
bool verdict_files_commit(VerdictFiles *files, const Summary *summary, Error *error);
void verdict_files_discard(VerdictFiles *files);

#endif
