#include "run/plan.h"

#include <errno.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "bench/model_device.h"
#include "chips/registry.h"
#include "run/shard.h"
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
    size_t files_seen; // for the chip, whether --only takes them or not
    Error *error;
} Planner;

void plan_free(Plan *plan) {
    for (size_t i = 0; i < plan->total; i++) {
        job_free(&plan->jobs[i]);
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

static bool is_chosen(const Settings *settings, const Job *job) {
    bool chosen = !settings->only.count;
    for (size_t i = 0; !chosen && i < settings->only.count; i++) {
        chosen = fnmatch(settings->only.items[i], job->name, 0) == 0;
    }
    return chosen;
}

// A mistyped name must not pass because the others ran.
static bool check_chosen_names(const StringList *only, const Plan *plan, Error *error) {
    for (size_t i = 0; i < only->count; i++) {
        size_t job = 0;
        while (job < plan->total && fnmatch(only->items[i], plan->jobs[job].name, 0) != 0) {
            job++;
        }
        if (job == plan->total) {
            return FAIL(error,
                        "no scenario is named '%s'; a bundled one is like '*/hello', and -v shows "
                        "the names of those that run",
                        only->items[i]);
        }
    }
    return true;
}

static char *flattened(const char *name, const char *suffix) {
    char *stem = format_string("%s%s", name + strspn(name, "./-"), suffix);
    for (char *slash = stem; (slash = strchr(slash, '/'));) {
        *slash = '-';
    }
    return stem;
}

// Adds a copy for each of its chips. `vector_name` names its vectors.
static bool add_jobs(Planner *planner, Job *job, const char *vector_name) {
    const Settings *settings = planner->settings;
    Plan *plan = planner->plan;
    if (!is_chosen(settings, job)) {
        return true;
    }
    if (!choose_clock(planner, job)) {
        return false;
    }
    plan->file_count++;
    for (unsigned instance = 0; instance < job->setup.instances; instance++) {
        const Label suffix =
            job->setup.instances > 1 ? format_label(".chip%u", instance) : (Label){""};
        plan->jobs = grow_array(plan->jobs, plan->total, sizeof *job);
        Job *copy = &plan->jobs[plan->total++];
        *copy = *job;
        copy->instance = instance;
        copy->name = copy_string(job->name);
        copy->stem = flattened(job->name, suffix.text);
        copy->path = job->path ? copy_string(job->path) : NULL;
        copy->text =
            job->text ? memcpy(allocate(job->text_length + 1), job->text, job->text_length) : NULL;
        if (settings->vector_folder) {
            copy->vector_path =
                format_string("%s/%s%s.vec", settings->vector_folder, vector_name, suffix.text);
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
    if (settings->reset_time) {
        return FAIL(planner->error, "%s: vectors hold their own reset; give --reset-time to 'gen'",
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
               .is_bundled = bundled};
    bool added = check_file(planner, &job);
    if (added && wanted && job.setup.chip != wanted) {
        added = relative || FAIL(planner->error, "%s: it is for %s, not %s", path,
                                 job.setup.chip->name, wanted->name);
    } else if (added) {
        planner->files_seen++;
        added = add_jobs(planner, &job, stem);
    }
    job_free(&job);
    free(stem);
    return added;
}

static bool add_folder(Planner *planner, const char *folder, bool bundled) {
    StringList files = {0};
    bool added =
        list_files(folder, ".scn", &files, planner->error) &&
        (planner->settings->vector_folder || list_files(folder, ".vec", &files, planner->error));
    const size_t before = planner->files_seen;
    for (size_t i = 0; added && i < files.count; i++) {
        const char *relative = files.items[i] + strlen(folder);
        added = add_file(planner, files.items[i], relative + strspn(relative, "/"), bundled);
    }
    strings_free(&files);
    const Chip *wanted = planner->settings->design.chip;
    return added && (planner->files_seen > before ||
                     FAIL(planner->error, "%s: the folder has no .scn or .vec file%s%s", folder,
                          wanted ? " for " : "", wanted ? wanted->name : ""));
}

// Its worker writes it, once the design's frame is known.
static bool add_generated(Planner *planner, const Recipe *recipe) {
    const Chip *chip = recipe->chip;
    Job job = {
        .name = format_string("%s/%s-%u", chip->name, recipe->generator->name, recipe->index + 1),
        .recipe = *recipe,
        .is_bundled = true,
        .length = recipe->generator->length,
        .setup = {.chip = chip, .board = chip->boards, .instances = 1}};
    const bool measured =
        job.length || !is_chosen(planner->settings, &job) || job_generate(&job, planner->error);
    free(job.text);
    job.text = NULL;
    const bool added = measured && add_jobs(planner, &job, job.name);
    job_free(&job);
    return added;
}

static Recipe recipe_for(const Settings *settings, const Chip *chip, size_t generator) {
    return (Recipe){.chip = chip,
                    .generator = &chip->stimulus->generators[generator],
                    .seed = settings->seed,
                    .effort = settings->effort,
                    .beyond_datasheet = settings->level == LEVEL_EXACT};
}

static bool add_generators(Planner *planner, const Chip *chip) {
    bool added = true;
    for (size_t i = 0; i < chip->stimulus->generator_count; i++) {
        Recipe recipe = recipe_for(planner->settings, chip, i);
        for (const unsigned count = generated_count(&recipe); added && recipe.index < count;
             recipe.index++) {
            added = add_generated(planner, &recipe);
        }
    }
    return added;
}

bool plan_fill(const Settings *settings, const Holes *holes, Plan *plan, Error *error) {
    Planner planner = {.settings = settings, .plan = plan, .error = error};
    const Chip *chip = holes->chip;
    bool added = true;
    for (size_t i = 0; added && i < chip->stimulus->generator_count; i++) {
        Job job = {
            .recipe = recipe_for(settings, chip, i), .is_bundled = true, .investigates = true};
        const Generator *generator = job.recipe.generator;
        if (generator->fill && generator->effort <= settings->effort) {
            job.recipe.covered = holes->covered;
            job.recipe.index = holes->round;
            job.name =
                format_string("%s/%s-fill-%u", chip->name, generator->name, holes->round + 1);
            job.measured_frame = holes->frame;
            added = job_generate(&job, error) && (!job.text || add_jobs(&planner, &job, job.name));
            job_free(&job);
        }
    }
    plan->count = plan->total;
    return added;
}

static bool add_random(Planner *planner, const Chip *chip) {
    const Settings *settings = planner->settings;
    bool added = true;
    for (uint64_t number = 1; added && number <= settings->random_count; number++) {
        Job job = {.name = format_string("%s-random-%" PRIu64 "-%" PRIu64, chip->name,
                                         settings->seed, number),
                   .recipe = {.chip = chip,
                              .seed = settings->seed,
                              .beyond_datasheet = settings->level == LEVEL_EXACT,
                              .random_number = number},
                   .is_bundled = true,
                   .investigates = true,
                   .setup = {.chip = chip,
                             .board = &chip->boards[0],
                             .instances = 1,
                             .reference_only = settings->level == LEVEL_EXACT}};
        added = add_jobs(planner, &job, job.name);
        job_free(&job);
    }
    return added;
}

static bool for_each_chip(Planner *planner, bool (*add)(Planner *planner, const Chip *chip)) {
    const Chip *wanted = planner->settings->design.chip;
    bool added = true;
    for (ChipList chip = all_chips; added && *chip; chip++) {
        added = (wanted && wanted != *chip) || add(planner, *chip);
    }
    return added;
}

static int compare(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

// Written scenarios explain a plain fault best, and short ones show it soonest.
static int by_urgency(const void *first, const void *second) {
    const Job *a = first;
    const Job *b = second;
    const int orders[] = {compare(!a->path, !b->path), compare(a->length, b->length),
                          strcmp(a->stem, b->stem)};
    return orders[0] ? orders[0] : orders[1] ? orders[1] : orders[2];
}

static bool add_suite(Planner *planner) {
    Plan *plan = planner->plan;
    char *folder = data_path("vectors", planner->error);
    const bool added =
        folder && add_folder(planner, folder, true) && for_each_chip(planner, add_generators);
    free(folder);
    plan->has_suite = true;
    if (plan->total) {
        qsort(plan->jobs, plan->total, sizeof(Job), by_urgency);
    }
    return added;
}

static bool add_inputs(Planner *planner) {
    const StringList *inputs = &planner->settings->inputs;
    bool added = true;
    for (size_t i = 0; added && i < inputs->count; i++) {
        const char *input = inputs->items[i];
        added = is_folder(input) ? add_folder(planner, input, false)
                                 : add_file(planner, input, NULL, false);
    }
    return added;
}

bool plan_make(const Settings *settings, Plan *plan, Error *error) {
    Planner planner = {.settings = settings, .plan = plan, .error = error};
    const bool wants_suite =
        !settings->inputs.count && (!settings->random_count || settings->effort == EFFORT_THOROUGH);
    if (!(wants_suite ? add_suite(&planner) : add_inputs(&planner)) ||
        !for_each_chip(&planner, add_random)) {
        return false;
    }
    if (!check_chosen_names(&settings->only, plan, error) ||
        !name_jobs_apart(plan->jobs, plan->total, error)) {
        return false;
    }
    plan->count = take_shard(plan->jobs, plan->total, settings);
    return true;
}
