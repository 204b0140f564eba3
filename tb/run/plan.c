#include "run/plan.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "bench/model_device.h"
#include "chips/registry.h"
#include "sources/scenario/scenario.h"
#include "sources/vector/vector.h"
#include "util/paths.h"

enum {
    LARGEST_PIPE = 16 << 20,
    SLOWEST_CLOCK_HZ = 1000,
    FASTEST_CLOCK_HZ = 500000000
};

typedef struct {
    const Settings *settings;
    Plan *plan;
    size_t jobs_seen;
    Error *error;
} Planner;

static void free_job(Job *job) {
    free(job->name);
    free(job->path);
    free(job->text);
    free(job->vector_path);
}

void plan_free(Plan *plan) {
    for (size_t i = 0; i < plan->count; i++) {
        free_job(&plan->jobs[i]);
    }
    free(plan->jobs);
    *plan = (Plan){0};
}

static bool choose_clock(const Planner *planner, Job *job) {
    const Settings *settings = planner->settings;
    const uint32_t asked = settings->design.clock_hz;
    if (job->is_vector && settings->level == LEVEL_EXACT && asked && asked != job->clock_hz) {
        return FAIL(planner->error, "%s:3: the vectors are for a clock of %s, not %s", job->path,
                    format_frequency(job->clock_hz).text, format_frequency(asked).text);
    }
    job->clock_hz = asked ? asked : job->clock_hz ? job->clock_hz : job->setup.chip->reference_hz;
    if (settings->design.files.count && settings->level == LEVEL_DATASHEET) {
        return (job->clock_hz >= SLOWEST_CLOCK_HZ && job->clock_hz <= FASTEST_CLOCK_HZ) ||
               FAIL(planner->error, "--clock must be from 1 kHz to 500 MHz");
    }
    return model_takes_clock(job->setup.chip, job->clock_hz, planner->error);
}

// Adds a copy for each of its chips. `stem` names its vectors.
static bool add_jobs(Planner *planner, Job *job, const char *stem) {
    const Settings *settings = planner->settings;
    Plan *plan = planner->plan;
    if (!choose_clock(planner, job)) {
        return false;
    }
    plan->file_count++;
    for (unsigned instance = 0; instance < job->setup.instances; instance++) {
        if (planner->jobs_seen++ % settings->shard_count != settings->shard - 1) {
            continue;
        }
        plan->jobs = grow_array(plan->jobs, plan->count, sizeof *job);
        Job *copy = &plan->jobs[plan->count++];
        *copy = *job;
        copy->instance = instance;
        copy->name = copy_string(job->name);
        copy->path = job->path ? copy_string(job->path) : NULL;
        copy->text =
            job->text ? memcpy(allocate(job->text_length), job->text, job->text_length) : NULL;
        if (settings->vector_folder) {
            copy->vector_path = format_string(
                "%s/%s%s.vec", settings->vector_folder, stem,
                job->setup.instances > 1 ? format_label(".chip%u", instance).text : "");
        }
    }
    return true;
}

// A scenario is read more than once, which a pipe doesn't allow.
static bool keep_if_pipe(Job *job, Error *error) {
    if (is_regular_file(job->path)) {
        return true;
    }
    FILE *stream = fopen(job->path, "rbe");
    if (!stream) {
        return FAIL(error, "cannot read %s: %s", job->path, strerror(errno));
    }
    job->text = allocate(LARGEST_PIPE + 1);
    job->text_length = fread(job->text, 1, LARGEST_PIPE + 1, stream);
    fclose(stream);
    return job->text_length <= LARGEST_PIPE ||
           FAIL(error, "%s: a scenario in a pipe may have 16 MB at most", job->path);
}

static bool check_file(const Planner *planner, Job *job) {
    const Settings *settings = planner->settings;
    if (!job->is_vector) {
        if (!keep_if_pipe(job, planner->error)) {
            return false;
        }
        const ScenarioSource source = {
            job->path, job->text, job->text_length, settings->design.chip, all_chips, 0};
        return scenario_check(&source, &job->setup, &job->length, planner->error);
    }
    if (settings->vector_folder) {
        return FAIL(planner->error, "%s: 'gen' takes scenarios, and this is a vector file",
                    job->path);
    }
    VectorHeader header;
    if (!vector_check(text_open(job->path, planner->error), all_chips, &header, &job->length,
                      planner->error)) {
        return false;
    }
    job->setup = (ScenarioSetup){.chip = header.chip,
                                 .board = header.board,
                                 .instances = 1,
                                 .reference_only = header.reference_only};
    job->clock_hz = header.clock_hz;
    return true;
}

// `relative` is the file's path below the folder in which it was found, or NULL if it was named.
static bool add_file(Planner *planner, const char *path, const char *relative, bool bundled) {
    const Chip *wanted = planner->settings->design.chip;
    char *stem = without_extension(relative ? relative : base_name(path));
    const bool is_vector = has_extension(path, ".vec");
    Job job = {.name = bundled || is_vector ? copy_string(bundled ? stem : path)
                                            : without_extension(path),
               .path = copy_string(path),
               .is_vector = is_vector,
               .is_quiet = bundled};
    bool added = check_file(planner, &job);
    if (added && wanted && job.setup.chip != wanted) {
        added = relative || FAIL(planner->error, "%s: it is for %s, not %s", path,
                                 job.setup.chip->name, wanted->name);
    } else if (added) {
        added = add_jobs(planner, &job, stem);
    }
    free_job(&job);
    free(stem);
    return added;
}

static bool add_folder(Planner *planner, const char *folder, bool bundled) {
    StringList files = {0};
    bool added =
        list_files(folder, ".scn", &files, planner->error) &&
        (planner->settings->vector_folder || list_files(folder, ".vec", &files, planner->error));
    const size_t before = planner->plan->file_count;
    for (size_t i = 0; added && i < files.count; i++) {
        const char *relative = files.items[i] + strlen(folder);
        added = add_file(planner, files.items[i], relative + strspn(relative, "/"), bundled);
    }
    strings_free(&files);
    const Chip *wanted = planner->settings->design.chip;
    return added && (planner->plan->file_count > before ||
                     FAIL(planner->error, "%s: the folder has no .scn or .vec file%s%s", folder,
                          wanted ? " for " : "", wanted ? wanted->name : ""));
}

static bool add_random(Planner *planner) {
    const Settings *settings = planner->settings;
    bool added = true;
    for (const Chip *const *chip = all_chips; *chip; chip++) {
        if (settings->design.chip && settings->design.chip != *chip) {
            continue;
        }
        for (uint64_t number = 1; added && number <= settings->random_count; number++) {
            Job job = {.name = format_string("%s-random-%" PRIu64 "-%" PRIu64, (*chip)->name,
                                             settings->seed, number),
                       .random_number = number,
                       .is_quiet = true,
                       .setup = {.chip = *chip,
                                 .board = &(*chip)->boards[0],
                                 .instances = 1,
                                 .reference_only = settings->level == LEVEL_EXACT}};
            added = add_jobs(planner, &job, job.name);
            free_job(&job);
        }
    }
    return added;
}

bool plan_make(const Settings *settings, Plan *plan, Error *error) {
    Planner planner = {.settings = settings, .plan = plan, .error = error};
    if (!settings->inputs.count && !settings->random_count) {
        char *bundled = data_path("vectors", error);
        const bool added = bundled && add_folder(&planner, bundled, true);
        free(bundled);
        return added;
    }
    for (size_t i = 0; i < settings->inputs.count; i++) {
        const char *input = settings->inputs.items[i];
        if (!(is_folder(input) ? add_folder(&planner, input, false)
                               : add_file(&planner, input, NULL, false))) {
            return false;
        }
    }
    return add_random(&planner);
}
