#include "run/suite.h"

#include <stdlib.h>
#include <string.h>

#include "outputs/report/console.h"
#include "run/pool.h"
#include "util/output_file.h"
#include "util/paths.h"

// A design built for one chip and clock.
typedef struct {
    const Chip *chip;
    uint32_t clock_hz;
    Build *build;
    Time frame;
} Target;

typedef struct {
    const Settings *settings;
    Summary *summary;
    Target *targets;
    size_t target_count;
    bool outputs_moved;
    OutputFile test_points;
} Suite;

static bool take_frame(void *context, const Job *job, const Outcome *outcome, double seconds,
                       FILE *printed) {
    (void)job, (void)seconds, (void)printed;
    *(Time *)context = outcome->frame;
    return true;
}

// A design that shows no frame keeps the reference's, and the scenarios say what is wrong with it.
static bool find_frame(const Settings *settings, Target *target, Error *error) {
    const Chip *chip = target->chip;
    target->frame = chip->frame_is_open ? settings->frame : 0;
    if (chip->frame_is_open && !target->frame && settings->design.files.count &&
        settings->level == LEVEL_DATASHEET) {
        const Job probe = {.name = "frame probe",
                           .path = "frame probe",
                           .text = (char *)chip->frame_probe,
                           .text_length = strlen(chip->frame_probe),
                           .is_probe = true,
                           .setup = {.chip = chip, .board = &chip->boards[0], .instances = 1},
                           .clock_hz = target->clock_hz,
                           .build = target->build};
        if (!pool_run(&probe, 1, settings, take_frame, &target->frame, error)) {
            return false;
        }
    }
    // The reference runs its own frame, so a stimulus made for a shorter one must wait as long.
    const bool is_ours = !settings->design.files.count;
    if (!target->frame || (is_ours && target->frame < chip->frame)) {
        target->frame = chip->frame;
    }
    return true;
}

static const Target *target_for(Suite *suite, const Job *job, Error *error) {
    for (size_t i = 0; i < suite->target_count; i++) {
        if (suite->targets[i].chip == job->setup.chip &&
            suite->targets[i].clock_hz == job->clock_hz) {
            return &suite->targets[i];
        }
    }
    suite->targets = grow_array(suite->targets, suite->target_count, sizeof(Target));
    Target *target = &suite->targets[suite->target_count++];
    Design design = suite->settings->design;
    design.chip = target->chip = job->setup.chip;
    design.clock_hz = target->clock_hz = job->clock_hz;
    if (design.simulator != SIM_MODEL && !(target->build = design_build(&design, error))) {
        return NULL;
    }
    return find_frame(suite->settings, target, error) ? target : NULL;
}

static bool prepare(Suite *suite, Plan *plan, Error *error) {
    for (size_t i = 0; suite->settings->design.files.count && i < plan->count; i++) {
        if (plan->jobs[i].setup.chip != plan->jobs[0].setup.chip) {
            return FAIL(
                error,
                "--dut is one chip, and the scenarios are for several; say which with --chip");
        }
    }
    for (size_t i = 0; i < plan->count; i++) {
        const Target *target = target_for(suite, &plan->jobs[i], error);
        if (!target) {
            return false;
        }
        plan->jobs[i].build = target->build;
        plan->jobs[i].frame = target->frame;
    }
    return true;
}

static void describe_design(const Suite *suite) {
    const Build *build = suite->target_count ? suite->targets[0].build : NULL;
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

static void write_test_points(FILE *stream, const Job *job, const Outcome *outcome) {
    const Chip *chip = job->setup.chip;
    for (size_t i = 0; i < chip->command_count; i++) {
        const Command *command = &chip->commands[i];
        if (chip_command(chip, command->first, command->fixed_data) == command) {
            fprintf(stream, "%s\tcommand\t%s\t%d\t%s\n", chip->name, command->name,
                    (int)(outcome->commands >> i & 1), job->name);
        }
    }
    for (size_t i = 0; i < chip->checker->rule_count; i++) {
        fprintf(stream, "%s\trule\t%s\t%d\t%s\n", chip->name, chip->checker->rules[i].name,
                outcome->results[i].checks > 0, job->name);
    }
}

static void copy_printed(FILE *printed) {
    char chunk[4096];
    rewind(printed);
    for (size_t length = 0; (length = fread(chunk, 1, sizeof chunk, printed)) > 0;) {
        fwrite(chunk, 1, length, stdout);
    }
}

static bool take_outcome(void *context, const Job *job, const Outcome *outcome, double seconds,
                         FILE *printed) {
    Suite *suite = context;
    const Settings *settings = suite->settings;
    const bool keeps_moment = settings->report_path && outcome->moment.count;
    const Result result = {
        .name = job->setup.instances > 1 ? format_string("%s, chip %u", job->name, job->instance)
                                         : copy_string(job->name),
        .chip = job->setup.chip,
        .board = job->setup.board,
        .clock_hz = job->clock_hz,
        .kind = outcome->kind,
        .message = outcome->message[0] ? copy_string(outcome->message) : NULL,
        .simulated = outcome->simulated,
        .cycles = outcome->cycles,
        .seconds = seconds,
        .expectations = outcome->expectations,
        .left_out = outcome->left_out,
        .pictures = outcome->pictures,
        .moment = keeps_moment ? memcpy(allocate(sizeof(Moment)), &outcome->moment, sizeof(Moment))
                               : NULL};
    summary_add(suite->summary, &result, outcome->results);
    suite->outputs_moved |= outcome->outputs_moved;
    if (!job->random_number || result.kind != RESULT_PASSED || settings->verbosity) {
        console_result(&result);
    }
    if (printed) {
        copy_printed(printed);
    }
    if (outcome->kind == RESULT_ERROR) {
        fflush(stdout);
        fprintf(stderr, "bcsim: %s", outcome->message);
    }
    if (suite->test_points.stream) {
        write_test_points(suite->test_points.stream, job, outcome);
    }
    fflush(stdout);
    return !outcome->hung && outcome->kind != RESULT_ERROR &&
           !(settings->fail_fast && outcome->kind == RESULT_FAILED);
}

// Scenarios that ask nothing of it would let a dead design through.
static void refuse_idle_design(Suite *suite) {
    Summary *summary = suite->summary;
    if (suite->settings->design.files.count && !suite->outputs_moved &&
        summary_status(summary) == STATUS_PASSED && suite->settings->level == LEVEL_DATASHEET) {
        const Result result = {
            .name = copy_string("the design"),
            .chip = summary->results[0].chip,
            .board = summary->results[0].board,
            .kind = RESULT_FAILED,
            .message = copy_string(
                "no output ever changed, in any scenario, so nothing shows that it works\n")};
        console_result(summary_add(summary, &result, NULL));
    }
}

static bool open_test_points(Suite *suite, Error *error) {
    const char *folder = suite->settings->coverage_folder;
    if (!folder) {
        return true;
    }
    char *path = format_string("%s/test-points.tsv", folder);
    const bool opened =
        make_folders(folder, error) && output_open(&suite->test_points, path, error);
    free(path);
    return opened;
}

bool suite_run(Plan *plan, const Settings *settings, Summary *summary, Error *error) {
    *summary = (Summary){.level = settings->level == LEVEL_EXACT ? "exact" : "datasheet",
                         .command = settings->command.text,
                         .seed = settings->seed};
    Suite suite = {.settings = settings, .summary = summary};
    const bool finished =
        open_test_points(&suite, error) && prepare(&suite, plan, error) &&
        pool_run(plan->jobs, plan->count, settings, take_outcome, &suite, error) &&
        output_commit(&suite.test_points, error);
    output_discard(&suite.test_points);
    if (finished && summary->result_count < plan->count) {
        summary->not_run = plan->count - summary->result_count;
        printf("stopped early: %zu more not run\n", summary->not_run);
    }
    if (finished) {
        refuse_idle_design(&suite);
        describe_design(&suite);
    }
    for (size_t i = 0; i < suite.target_count; i++) {
        if (suite.targets[i].build) {
            build_free(suite.targets[i].build);
        }
    }
    free(suite.targets);
    return finished;
}
