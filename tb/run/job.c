#include "run/job.h"

#include <stdlib.h>
#include <string.h>

#include "chips/registry.h"
#include "run/trial.h"
#include "sources/random/random_scenario.h"
#include "sources/random/shrink.h"
#include "util/output_file.h"
#include "util/paths.h"
#include "util/process.h"

char *job_file(const Job *job, const char *folder, const char *extension) {
    const bool numbered = job->setup.instances > 1;
    char *name = format_string("%s%s", job->name,
                               numbered ? format_label(".chip%u", job->instance).text : "");
    for (char *slash = NULL; (slash = strchr(name, '/'));) {
        *slash = '-';
    }
    char *path = format_string("%s/%s%s", folder, name + strspn(name, ".-"), extension);
    free(name);
    return path;
}

static void add_line(Outcome *outcome, const char *label, const char *text) {
    const size_t used = strlen(outcome->message);
    snprintf(outcome->message + used, sizeof outcome->message - used, "%-15s %s\n", label, text);
}

static void add_reproduction(Outcome *outcome, const Settings *settings, const char *path) {
    Buffer command = {0};
    add_shell_word(&command, settings->program);
    add_shell_word(&command, "run");
    add_shell_word(&command, path);
    if (settings->design_flags.text) {
        buffer_add(&command, " %s", settings->design_flags.text);
    }
    add_line(outcome, "reproduce:", command.text);
    buffer_free(&command);
}

// The run is repeated up to the failure, which keeps any recording off the path of runs that pass.
static void take_close_up(const TrialSetup *first, Time failed_at, Outcome *outcome) {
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
    setup.focus = failed_at;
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

// What kind of failure it is: the first word of its message, and for a rule its name.
static Label failure_kind(const Outcome *outcome) {
    const char *text = outcome->message;
    const size_t skipped = strncmp(text, "rule ", strlen("rule ")) == 0 ? strlen("rule ") : 0;
    return format_label("%.*s", (int)(skipped + strcspn(text + skipped, " :")), text);
}

typedef struct {
    TrialSetup setup;
    Label kind;
} Shrinking;

static bool still_fails(void *context, const char *text) {
    Shrinking *shrinking = context;
    shrinking->setup.source.text = text;
    shrinking->setup.source.length = strlen(text);
    Outcome *outcome = allocate(sizeof *outcome);
    trial_run(&shrinking->setup, outcome);
    const bool fails = outcome->kind == RESULT_FAILED &&
                       strcmp(failure_kind(outcome).text, shrinking->kind.text) == 0;
    free(outcome);
    return fails;
}

// Replaces `*text` with a minimal scenario that fails in the same way, saves it and runs it.
static Time shrink_failure(TrialSetup *setup, char **text, Outcome *outcome) {
    Shrinking shrinking = {*setup, failure_kind(outcome)};
    shrinking.setup.is_rerun = true;
    shrinking.setup.wave_path = NULL;
    char *smallest = shrink_scenario(*text, still_fails, &shrinking);
    free(*text);
    setup->source.text = *text = smallest;
    setup->source.length = strlen(smallest);
    setup->is_rerun = true;
    const Time failed_at = trial_run(setup, outcome);
    Error error;
    if (!make_folders(setup->settings->out_folder, &error) ||
        !write_whole_file(setup->source.path, smallest, &error)) {
        add_line(outcome, "not saved:", error.text);
    } else {
        add_line(outcome, "shrunk to:", setup->source.path);
    }
    return failed_at;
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

void job_execute(const Job *job, const Settings *settings, volatile Time *heartbeat,
                 Outcome *outcome) {
    char *text = NULL;
    char *random_path = NULL;
    char *wave_path = job->is_probe ? NULL : wave_path_for(job, settings->wave_path);
    TrialSetup setup = {
        .job = job,
        .settings = settings,
        .source = {job->path, job->text, job->text_length, job->setup.chip, all_chips, job->frame},
        .is_rerun = job->is_probe,
        .wave_path = wave_path};
    setup.heartbeat = heartbeat;
    if (job->random_number) {
        setup.source.text = text = random_scenario(
            job->setup.chip, settings->seed, job->random_number, settings->level == LEVEL_EXACT);
        setup.source.length = strlen(text);
        setup.source.path = random_path = job_file(job, settings->out_folder, ".scn");
    }
    Time failed_at = trial_run(&setup, outcome);
    if (outcome->kind == RESULT_FAILED && !job->is_probe) {
        if (job->random_number) {
            failed_at = shrink_failure(&setup, &text, outcome);
        }
        if (failed_at != TIME_NEVER) {
            take_close_up(&setup, failed_at, outcome);
        }
        add_reproduction(outcome, settings, setup.source.path);
    }
    free(text);
    free(random_path);
    free(wave_path);
}
