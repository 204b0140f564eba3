#include "run/job.h"

#include <stdlib.h>
#include <string.h>

char *job_file(const Job *job, const char *folder, const char *extension) {
    return format_string("%s/%s%s", folder, job->stem, extension);
}

bool job_generate(Job *job, Time frame) {
    free(job->text);
    job->text = generated_scenario(&job->recipe, frame);
    job->text_length = job->text ? strlen(job->text) : 0;
    return job->text;
}

void job_free(Job *job) {
    free(job->name);
    free(job->stem);
    free(job->path);
    free(job->text);
    free(job->vector_path);
}
