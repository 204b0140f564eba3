#include "cli/verdict_files.h"

#include "outputs/report/html.h"
#include "outputs/report/junit.h"

bool verdict_files_open(VerdictFiles *files, const Settings *settings, Error *error) {
    *files = (VerdictFiles){0};
    return (!settings->junit_path || output_open(&files->junit, settings->junit_path, error)) &&
           (!settings->report_path || output_open(&files->report, settings->report_path, error));
}

bool verdict_files_commit(VerdictFiles *files, const Summary *summary, Error *error) {
    if (files->junit.stream) {
        junit_write(files->junit.stream, summary);
    }
    if (files->report.stream) {
        html_write(files->report.stream, summary);
    }
    return output_commit(&files->junit, error) && output_commit(&files->report, error);
}

void verdict_files_discard(VerdictFiles *files) {
    output_discard(&files->junit);
    output_discard(&files->report);
}
