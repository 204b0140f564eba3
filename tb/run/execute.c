#include "run/execute.h"

#include <stdlib.h>
#include <string.h>

#include "chips/registry.h"
#include "run/ac_limits.h"
#include "sources/random/shrink.h"
#include "sources/scenario/scenario.h"
#include "util/output_file.h"
#include "util/paths.h"

// Shrinking stops after this many cycles, or this many runs of the whole scenario if that is more.
#define SHRINKING_CYCLES 100000000u
#define SHRINKING_RUNS 12u

static void add_line(Outcome *outcome, const char *label, const char *text) {
    const size_t used = strlen(outcome->message);
    snprintf(outcome->message + used, sizeof outcome->message - used, "%-15s %s\n", label, text);
}

// The run is repeated up to the failure, which keeps any recording off the path of runs that pass.
static void take_close_up(const TrialSetup *first, Outcome *outcome) {
    const Settings *settings = first->settings;
    Error error;
    const bool writes_wave = !first->wave_path;
    if (writes_wave && !make_folders(settings->out_folder, &error)) {
        add_line(outcome, "no waveform:", error.text);
        return;
    }
    char *path = writes_wave ? job_file(first->job, settings->out_folder, ".vcd") : NULL;
    TrialSetup setup = *first;
    setup.is_rerun = setup.is_close_up = true;
    setup.wave_path = path;
    setup.focus = outcome->failed_at;
    setup.moment = &outcome->moment;
    Outcome *again = allocate(sizeof *again);
    trial_run(&setup, again);
    if (again->kind == RESULT_ERROR) {
        again->message[strcspn(again->message, "\n")] = '\0';
        add_line(outcome, "no waveform:", again->message);
    } else {
        add_line(outcome, "waveform:", path ? path : first->wave_path);
    }
    free(again);
    free(path);
}

typedef struct {
    TrialSetup setup;
    Label cause;
    uint64_t cycles_left;
} Shrinking;

static ScenarioSource with_text(ScenarioSource source, const char *text) {
    source.text = text;
    source.length = strlen(text);
    return source;
}

static bool still_fails(void *context, const char *text) {
    Shrinking *shrinking = context;
    if (!shrinking->cycles_left) {
        return false;
    }
    shrinking->setup.source = with_text(shrinking->setup.source, text);
    Outcome *outcome = allocate(sizeof *outcome);
    trial_run(&shrinking->setup, outcome);
    const bool fails =
        outcome->kind == RESULT_FAILED && strcmp(outcome->cause.text, shrinking->cause.text) == 0;
    shrinking->cycles_left -=
        outcome->cycles < shrinking->cycles_left ? outcome->cycles : shrinking->cycles_left;
    free(outcome);
    return fails;
}

static Time length_of(void *context, const char *text) {
    const Shrinking *shrinking = context;
    const ScenarioSource source = with_text(shrinking->setup.source, text);
    ScenarioSetup setup;
    Time length = 0;
    Error unused;
    return scenario_check(&source, &setup, &length, &unused) ? length : TIME_NEVER;
}

// Returns a short scenario that fails in the same way, and leaves its run in `outcome`.
static char *shrink_failure(TrialSetup *setup, Outcome *outcome) {
    const uint64_t cycles = SHRINKING_RUNS * outcome->cycles;
    setup->is_rerun = true;
    Shrinking shrinking = {*setup, outcome->cause,
                           cycles > SHRINKING_CYCLES ? cycles : SHRINKING_CYCLES};
    shrinking.setup.wave_path = NULL;
    char *smallest = shrink_scenario(setup->source.text, outcome->last_line,
                                     &(ShrinkTests){still_fails, length_of, &shrinking});
    setup->source = with_text(setup->source, smallest);
    trial_run(setup, outcome);
    return smallest;
}

static void follow_up(TrialSetup setup, Outcome *outcome) {
    const Job *job = setup.job;
    char *smallest = !job->path && job->investigates ? shrink_failure(&setup, outcome) : NULL;
    outcome->can_be_investigated = blame_ac_limits(&setup, outcome) || !job->path;
    Error error;
    if (smallest) {
        const bool saved = outcome->is_saved =
            make_folders(setup.settings->out_folder, &error) &&
            write_whole_file(setup.source.path, smallest, &error);
        add_line(outcome,
                 saved ? "shrunk to:" : "not saved:", saved ? setup.source.path : error.text);
    }
    if (outcome->failed_at != TIME_NEVER && (job->path || smallest)) {
        take_close_up(&setup, outcome);
    }
    free(smallest);
}

static char *wave_path_for(const Job *job, const char *asked) {
    if (!asked || job->instance == 0) {
        return asked ? copy_string(asked) : NULL;
    }
    char *stem = without_extension(asked);
    char *path = format_string("%s.chip%u%s", stem, job->instance, asked + strlen(stem));
    free(stem);
    return path;
}

static void execute_written(const Job *job, const Settings *settings, volatile Time *heartbeat,
                            Outcome *outcome) {
    char *path = job->path ? copy_string(job->path) : job_file(job, settings->out_folder, ".scn");
    char *wave_path = job->is_probe ? NULL : wave_path_for(job, settings->wave_path);
    TrialSetup setup = {
        .job = job,
        .settings = settings,
        .source = {path, job->text, job->text_length, job->setup.chip, all_chips, job->frame},
        .is_rerun = job->is_probe,
        .wave_path = wave_path};
    setup.heartbeat = heartbeat;
    trial_run(&setup, outcome);
    if (outcome->kind == RESULT_FAILED && !job->is_probe && !settings->verdict_only) {
        follow_up(setup, outcome);
    }
    free(path);
    free(wave_path);
}

void job_execute(const Job *job, const Settings *settings, volatile Time *heartbeat,
                 Outcome *outcome) {
    if (job->path || job->text) {
        execute_written(job, settings, heartbeat, outcome);
        return;
    }
    Job written = *job;
    Error error;
    *heartbeat = HEARTBEAT_PAUSED;
    if (job_generate(&written, &error)) {
        execute_written(&written, settings, heartbeat, outcome);
    } else {
        outcome->kind = RESULT_ERROR;
        add_line(outcome, "not generated:", error.text);
    }
    free(written.text);
}
