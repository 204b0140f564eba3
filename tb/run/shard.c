#include "run/shard.h"

#include <stdlib.h>
#include <string.h>

static int in_order(const Job *a, const Job *b, int by_text) {
    return by_text ? by_text : (a > b) - (a < b);
}

static int by_stem(const void *first, const void *second) {
    const Job *a = *(Job *const *)first;
    const Job *b = *(Job *const *)second;
    return in_order(a, b, strcmp(a->stem, b->stem));
}

static int by_vector_path(const void *first, const void *second) {
    const Job *a = *(Job *const *)first;
    const Job *b = *(Job *const *)second;
    return in_order(a, b, strcmp(a->vector_path, b->vector_path));
}

// A numbered stem may be some other job's, so it is called until it changes nothing.
static bool number_namesakes(Job **jobs, size_t count) {
    qsort(jobs, count, sizeof(Job *), by_stem);
    bool numbered = false;
    for (size_t i = 1, first = 0; i < count; i++) {
        if (strcmp(jobs[first]->stem, jobs[i]->stem) != 0) {
            first = i;
            continue;
        }
        free(jobs[i]->stem);
        jobs[i]->stem = format_string("%s.%zu", jobs[first]->stem, i - first + 1);
        numbered = true;
    }
    return numbered;
}

static bool check_vector_paths(Job **jobs, size_t count, Error *error) {
    qsort(jobs, count, sizeof(Job *), by_vector_path);
    for (size_t i = 1; i < count; i++) {
        if (strcmp(jobs[i - 1]->vector_path, jobs[i]->vector_path) == 0) {
            return FAIL(error, "%s and %s would both be written to %s", jobs[i - 1]->name,
                        jobs[i]->name, jobs[i]->vector_path);
        }
    }
    return true;
}

bool name_jobs_apart(Job *jobs, size_t count, Error *error) {
    Job **sorted = allocate(count * sizeof(Job *));
    for (size_t i = 0; i < count; i++) {
        sorted[i] = &jobs[i];
    }
    while (number_namesakes(sorted, count)) {
    }
    const bool apart = !jobs->vector_path || check_vector_paths(sorted, count, error);
    free(sorted);
    return apart;
}

// Those that are left out are dealt apart, since they are no work.
size_t take_shard(Job *jobs, size_t count, const Settings *settings) {
    size_t dealt[2] = {0};
    size_t taken = 0;
    for (size_t i = 0; i < count; i++) {
        if (dealt[job_is_left_out(&jobs[i], settings)]++ % settings->shard_count ==
            settings->shard - 1) {
            const Job job = jobs[i];
            jobs[i] = jobs[taken];
            jobs[taken++] = job;
        }
    }
    return taken;
}
