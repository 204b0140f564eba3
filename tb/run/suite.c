#include "run/suite.h"

#include <stdlib.h>
#include <string.h>

#include "outputs/report/console.h"
#include "run/coverage_files.h"
#include "run/pool.h"
#include "run/targets.h"
#include "util/process.h"

enum {
    MOST_INVESTIGATIONS = 4,
    MOST_FILLING_ROUNDS = 4
};

typedef struct {
    const Settings *settings;
    Summary *summary;
    Targets targets;
    CoverageFiles coverage;
    StringList causes_told;
    StringList causes_investigated;
    bool outputs_moved;
    bool went_wrong; // outside the jobs, as `error` says
    Error *error;
} Suite;

static void describe_design(const Suite *suite) {
    const Build *build = suite->targets.count ? suite->targets.items[0].build : NULL;
    const StringList *files = &suite->settings->design.files;
    Buffer text = {0};
    buffer_add(&text, "%s",
               !build         ? "the golden model"
               : files->count ? build_top(build)
                              : "the reference RTL");
    if (build && files->count > 1) {
        buffer_add(&text, " (%s and %zu more)", files->items[0], files->count - 1);
    } else if (build && files->count) {
        buffer_add(&text, " (%s)", files->items[0]);
    }
    suite->summary->design = text.text;
    suite->summary->tool = build ? copy_string(build_tool(build)) : NULL;
}

// Adds the job's cause to the list, if it is new there.
static bool is_new_cause(StringList *causes, const Job *job, const Outcome *outcome) {
    const Label cause = format_label("%s %s", job->setup.chip->name, outcome->cause.text);
    for (size_t i = 0; i < causes->count; i++) {
        if (strcmp(causes->items[i], cause.text) == 0) {
            return false;
        }
    }
    strings_add(causes, "%s", cause.text);
    return true;
}

static void add_reproduction(const Settings *settings, const Job *job, const Outcome *outcome,
                             Buffer *text) {
    Buffer command = {0};
    add_shell_word(&command, settings->program);
    add_shell_word(&command, "run");
    if (job->path || outcome->is_saved) {
        char *path =
            job->path ? copy_string(job->path) : job_file(job, settings->out_folder, ".scn");
        add_shell_word(&command, path);
        free(path);
    } else {
        buffer_add(&command, "%s", settings->effort == EFFORT_THOROUGH ? " --thorough" : "");
        if (job->recipe.random_number) {
            buffer_add(&command, " --random %llu", (unsigned long long)job->recipe.random_number);
        }
        if (!job->recipe.covered) {
            buffer_add(&command, " --only %s", job->name);
        }
    }
    buffer_add(text, "%-15s %s%s%s\n", "reproduce:", command.text,
               settings->design_flags.text ? " " : "",
               settings->design_flags.text ? settings->design_flags.text : "");
    buffer_free(&command);
}

static const Result *add_result(Suite *suite, const Job *job, const Outcome *outcome,
                                double seconds) {
    const bool keeps_moment = suite->settings->report_path && outcome->moment.count;
    Buffer message = {0};
    if (outcome->message[0]) {
        buffer_add(&message, "%s", outcome->message);
    }
    if (outcome->kind == RESULT_FAILED) {
        add_reproduction(suite->settings, job, outcome, &message);
    }
    const Result result = {
        .name = job->setup.instances > 1 ? format_string("%s, chip %u", job->name, job->instance)
                                         : copy_string(job->name),
        .chip = job->setup.chip,
        .board = job->setup.board,
        .clock_hz = job->clock_hz,
        .kind = outcome->kind,
        .is_generated = !job->path,
        .message = message.text,
        .simulated = outcome->simulated,
        .cycles = outcome->cycles,
        .seconds = seconds,
        .expectations = outcome->expectations,
        .left_out = outcome->left_out,
        .pictures = outcome->pictures,
        .moment = keeps_moment ? memcpy(allocate(sizeof(Moment)), &outcome->moment, sizeof(Moment))
                               : NULL};
    return summary_add(suite->summary, &result, outcome->results,
                       outcome->kind == RESULT_PASSED ? &outcome->coverage : NULL);
}

static void copy_printed(FILE *printed) {
    char chunk[4096];
    rewind(printed);
    for (size_t length = 0; (length = fread(chunk, 1, sizeof chunk, printed)) > 0;) {
        fwrite(chunk, 1, length, stdout);
    }
}

// Of the bundled scenarios only failures are told, and in full only the first with each cause.
static void tell(Suite *suite, const Job *job, const Outcome *outcome, const Result *result,
                 FILE *printed) {
    const bool asked = !job->is_bundled || suite->settings->verbosity;
    const bool failed = outcome->kind == RESULT_FAILED;
    const bool is_new = failed && is_new_cause(&suite->causes_told, job, outcome);
    const bool in_full =
        asked || is_new || outcome->kind == RESULT_ERROR || (failed && job->investigates);
    if (in_full) {
        console_result(result);
    } else if (failed) {
        console_repeated_failure(result, outcome->cause.text);
    }
    if (printed && (in_full || !failed)) {
        copy_printed(printed);
    }
    fflush(stdout);
    if (outcome->kind == RESULT_ERROR) {
        fprintf(stderr, "bcsim: %s", outcome->message);
    }
}

static bool take_investigation(void *context, const Job *job, const Outcome *outcome,
                               double seconds, FILE *printed) {
    (void)job, (void)seconds, (void)printed;
    memcpy(context, outcome, sizeof *outcome);
    return true;
}

// Done here, and not by the job's own worker, so that what is told doesn't hang on -j.
static Outcome *investigate(Suite *suite, Job *job, const Outcome *outcome) {
    if (!outcome->can_be_investigated || job->investigates ||
        suite->causes_investigated.count == MOST_INVESTIGATIONS ||
        !is_new_cause(&suite->causes_investigated, job, outcome)) {
        return NULL;
    }
    job->investigates = true;
    Outcome *found = allocate(sizeof *found);
    suite->went_wrong = !pool_run(job, 1, suite->settings, take_investigation, found, suite->error);
    if (found->kind != RESULT_FAILED) {
        free(found);
        return NULL;
    }
    return found;
}

static bool take_outcome(void *context, const Job *planned, const Outcome *outcome, double seconds,
                         FILE *printed) {
    Suite *suite = context;
    Job job = *planned;
    coverage_files_add(&suite->coverage, &job, outcome);
    suite->outputs_moved |= outcome->outputs_moved;
    Outcome *found = investigate(suite, &job, outcome);
    const Outcome *best = found ? found : outcome;
    tell(suite, &job, best, add_result(suite, &job, best, seconds), printed);
    free(found);
    return !suite->went_wrong && !outcome->hung && outcome->kind != RESULT_ERROR &&
           !(suite->settings->fail_fast && outcome->kind == RESULT_FAILED);
}

// Scenarios that ask nothing of it would let a dead design through.
static void refuse_idle_design(Suite *suite) {
    Summary *summary = suite->summary;
    if (suite->settings->design.files.count && !suite->outputs_moved &&
        summary_tally(summary).passed && summary_status(summary) == STATUS_PASSED &&
        suite->settings->level == LEVEL_DATASHEET) {
        const Result result = {
            .name = copy_string("the design"),
            .chip = summary->results[0].chip,
            .board = summary->results[0].board,
            .kind = RESULT_FAILED,
            .message = copy_string(
                "no output ever changed, in any scenario, so nothing shows that it works\n")};
        console_result(summary_add(summary, &result, NULL, NULL));
    }
}

static bool run_jobs(Suite *suite, const Plan *plan) {
    const size_t before = suite->summary->result_count;
    const bool ran =
        pool_run(plan->jobs, plan->count, suite->settings, take_outcome, suite, suite->error);
    suite->summary->not_run = plan->count - (suite->summary->result_count - before);
    return ran && !suite->went_wrong;
}

// A design's own timing can leave bins empty that the first stimulus was meant to hit.
static bool fill_holes(Suite *suite) {
    const Settings *settings = suite->settings;
    Summary *summary = suite->summary;
    bool ran = true;
    bool found_holes = !settings->vector_folder;
    for (unsigned round = 0;
         ran && found_holes && round < MOST_FILLING_ROUNDS && summary_should_be_full(summary);
         round++) {
        Plan plan = {0};
        for (size_t i = 0; ran && i < suite->targets.count; i++) {
            const Target *target = &suite->targets.items[i];
            const Holes holes = {target->chip, &summary_chip(summary, target->chip)->coverage,
                                 target->measured, round};
            ran = plan_fill(settings, &holes, &plan, suite->error);
        }
        found_holes = plan.count;
        ran = ran && targets_prepare(&suite->targets, &plan, settings, suite->error) &&
              run_jobs(suite, &plan);
        plan_free(&plan);
    }
    return ran;
}

// In any shard.
static bool has_work(const Plan *plan, const Settings *settings) {
    size_t i = 0;
    while (i < plan->total && job_is_left_out(&plan->jobs[i], settings)) {
        i++;
    }
    return i < plan->total;
}

bool suite_run(Plan *plan, const Settings *settings, Summary *summary, Error *error) {
    *summary = (Summary){
        .level = settings->level == LEVEL_EXACT ? "exact" : "datasheet",
        .command = settings->command.text,
        .seed = settings->seed,
        .effort = settings->effort,
        .requires_all = settings->requires_all,
        .has_suite = plan->has_suite && !settings->vector_folder && !settings->only.count,
        .is_whole = plan->has_suite && plan->count == plan->total && !settings->only.count,
        .is_shard = plan->count < plan->total && has_work(plan, settings)};
    Suite suite = {.settings = settings, .summary = summary, .error = error};
    bool finished = coverage_files_open(&suite.coverage, settings->coverage_folder, error) &&
                    targets_prepare(&suite.targets, plan, settings, error) &&
                    run_jobs(&suite, plan) && fill_holes(&suite);
    if (finished) {
        refuse_idle_design(&suite);
        describe_design(&suite);
        finished = coverage_files_commit(&suite.coverage, summary, error);
    }
    coverage_files_discard(&suite.coverage);
    targets_free(&suite.targets);
    strings_free(&suite.causes_told);
    strings_free(&suite.causes_investigated);
    return finished;
}
