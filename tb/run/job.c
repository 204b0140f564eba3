#include "run/job.h"

#include <stdlib.h>
#include <string.h>

#include "chips/registry.h"
#include "sources/scenario/scenario.h"

char *job_file(const Job *job, const char *folder, const char *extension) {
    return format_string("%s/%s%s", folder, job->stem, extension);
}

bool job_generate(Job *job, Error *error) {
    job->text = generated_scenario(&job->recipe, job->measured_frame);
    job->text_length = job->text ? strlen(job->text) : 0;
    const ScenarioSource source = {job->name, job->text, job->text_length, NULL, all_chips, 0};
    return !job->text || scenario_check(&source, &job->setup, &job->length, error);
}

void job_free(Job *job) {
    free(job->name);
    free(job->stem);
    free(job->path);
    free(job->text);
    free(job->vector_path);
}
