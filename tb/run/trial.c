#include "run/trial.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/osc.h"
#include "outputs/report/console.h"
#include "outputs/report/moment.h"
#include "outputs/report/warnings.h"
#include "run/expectations.h"
#include "run/explain.h"
#include "run/recorder.h"
#include "run/rig.h"
#include "util/paths.h"

typedef struct {
    const TrialSetup *setup;
    Outcome *outcome;
    Bench bench;
    Expectations expectations;
    Recorder recorder;
    Camera last_frame; // for the report
    char last_command[160];
    Warnings warnings;
    char *inner_wave_path;
    char *save_path;
    char *coverage_path;
} Trial;

static void note_command(Trial *trial, const Event *event) {
    const Chip *chip = trial->bench.setup.chip;
    const Command *command = chip_command(chip, (uint8_t)event->value, event->data);
    if (command) {
        trial->outcome->commands |= (uint64_t)1 << (command - chip->commands);
    }
    if (!trial->bench.mismatched) {
        snprintf(trial->last_command, sizeof trial->last_command, "%s, on line %" PRIu32,
                 event->text, event->line);
    }
}

static void hear(void *context, const Event *event) {
    Trial *trial = context;
    const TrialSetup *setup = trial->setup;
    expectations_hear(&trial->expectations, event);
    if (event->kind == EVENT_LIGHT) {
        if (trial->last_frame.rolling) {
            camera_light(&trial->last_frame, event);
        }
        return;
    }
    if (event->kind == EVENT_COMMAND) {
        note_command(trial, event);
    }
    const bool tells_all = setup->settings->verbosity > 1;
    if (!setup->is_rerun &&
        (tells_all || (event->kind == EVENT_WARNING && !setup->job->is_bundled &&
                       warnings_note(&trial->warnings, event)))) {
        console_event(trial->bench.setup.chip, event, tells_all ? 2 : 0);
    }
}

static bool name_side_files(Trial *trial, Error *error) {
    const TrialSetup *setup = trial->setup;
    const Settings *settings = setup->settings;
    const bool simulates = setup->job->build;
    if (setup->wave_path && (settings->wave_for_viewing || setup->is_close_up)) {
        char *stem = without_extension(setup->wave_path);
        trial->save_path = format_string("%s.gtkw", stem);
        free(stem);
    }
    if (simulates && settings->coverage_folder && settings->design.coverage && !setup->is_rerun) {
        trial->coverage_path = job_file(setup->job, settings->coverage_folder, ".dat");
        trial->outcome->has_line_counts = true;
    }
    if (simulates && setup->wave_path && settings->wave_for_viewing) {
        char *scratch = scratch_folder(error);
        trial->inner_wave_path = scratch ? format_string("%s/inner.vcd", scratch) : NULL;
        free(scratch);
        return trial->inner_wave_path;
    }
    return true;
}

static bool open_recorder(Trial *trial, const BenchSetup *bench, Error *error) {
    const TrialSetup *setup = trial->setup;
    const Job *job = setup->job;
    Recorder *recorder = &trial->recorder;
    recorder->moment = setup->moment;
    if (setup->moment) {
        *setup->moment = (Moment){.failed_at = setup->focus, .compares = bench->expected};
    }
    recorder->writes_vectors = job->vector_path && !setup->is_rerun;
    const VectorHeader header = {bench->chip, job->setup.board, job->clock_hz,
                                 job->setup.reference_only, job->frame};
    if (recorder->writes_vectors &&
        !vector_create(&recorder->vectors, job->vector_path, &header, error)) {
        return false;
    }
    if (!setup->wave_path) {
        return true;
    }
    const WaveSetup wave = {.chip = bench->chip,
                            .clock_hz = job->clock_hz,
                            .has_model = true,
                            .has_dut = job->build || bench->expected,
                            .compares = bench->expected,
                            .has_osc = trial->save_path,
                            .inner_wave_path = trial->inner_wave_path,
                            .save_path = trial->save_path};
    if (!(recorder->wave = wave_open(setup->wave_path, &wave, error))) {
        return false;
    }
    if (setup->is_close_up && setup->focus > MOMENT_BEFORE) {
        recorder->wave_from = setup->focus - MOMENT_BEFORE;
    }
    if (job->build && !bench->expected) {
        recorder_add_companion(recorder, bench->chip, job->clock_hz);
    }
    return true;
}

static bool play(Trial *trial, BenchSetup *bench, Error *error) {
    const TrialSetup *setup = trial->setup;
    const Job *job = setup->job;
    const Time frame = job->frame ? job->frame : bench->chip->frame;
    trial->expectations =
        (Expectations){.bench = &trial->bench,
                       .board = job->setup.board,
                       .path = setup->source.path,
                       .leaves_out_reference = setup->settings->level == LEVEL_DATASHEET,
                       .draws = !setup->is_rerun && !job->vector_path &&
                                (!job->is_bundled || setup->settings->verbosity),
                       .style = setup->settings->style,
                       .camera = {.frame = frame}};
    trial->last_frame = (Camera){.frame = frame, .rolling = setup->settings->report_path};
    camera_start(&trial->last_frame, 0);
    bench->listener = (Listener){hear, trial};
    StreamInfo stream = bench_stream(bench->chip);
    stream.hides_x = !job->build || build_hides_x(job->build);
    bench->checker = bench->chip->checker->open(
        &(CheckerSetup){.chip = bench->chip,
                        .stream = stream,
                        .listener = bench->listener,
                        .frame = job->frame,
                        .coverage = setup->is_rerun ? NULL : &trial->outcome->coverage,
                        .start_state = job->setup.start_state});
    // A generated scenario goes on for long after its first failure has said all.
    bench->stops_at_failure = !job->path && !setup->wave_path;
    bench->tap = recorder_tap(&trial->recorder);
    bench->heartbeat = job->build ? setup->heartbeat : NULL;
    bench->linger = setup->wave_path || setup->moment ? TIME_NEVER : 0;
    trial->bench.setup = *bench;
    bench_begin(&trial->bench, bench);
    if (setup->is_close_up) {
        trial->bench.stop_at = setup->focus + MOMENT_AFTER;
    }
    const Stage stage = {.bench = &trial->bench,
                         .instance = job->instance,
                         .judge = expectations_judge(&trial->expectations),
                         .serial_floors = setup->serial_floors,
                         .shortest_serial = trial->outcome->shortest_serial};
    const bool played = job->is_vector ? vector_play(setup->source.path, setup->settings->frame,
                                                     &trial->bench, error)
                                       : scenario_play(&setup->source, &stage, error);
    if (played && trial->expectations.unsaved.text[0]) {
        return FAIL(error, "%s", trial->expectations.unsaved.text);
    }
    if (played) {
        bench_finish(&trial->bench);
        warnings_print_repeats(&trial->warnings);
    }
    return played && (!trial->bench.cannot_judge || FAIL(error, "%s", trial->bench.failure->text));
}

// The earliest failure leads. Once pins differ or the design stops, the rest follows from that.
static void explain_failures(const Trial *trial, Buffer *text) {
    const Bench *bench = &trial->bench;
    const Chip *chip = bench->setup.chip;
    const RuleResult *results = bench->setup.checker->results;
    const Expectations *expectations = &trial->expectations;
    Outcome *outcome = trial->outcome;
    const size_t rule = first_failed_rule(chip, results);
    const Time broken_at = rule == MAX_RULES ? TIME_NEVER : results[rule].failed_at;
    if (bench->failure) {
        outcome->cause = format_label("stop");
        buffer_add(text, "the design stopped at %s: %s\n", format_time(bench->now.time).text,
                   bench->failure->text);
    }
    if (bench->mismatched) {
        outcome->cause = format_label("mismatch");
        outcome->failed_at = bench->mismatch.actual.time;
        explain_mismatch(bench, trial->setup->job->is_vector ? "vector" : "model",
                         trial->setup->source.path, trial->last_command, text);
    }
    size_t told = MAX_RULES;
    if (text->text) {
    } else if (expectations->failure_count && expectations->failed_at < broken_at) {
        outcome->cause = format_label("expectation");
        outcome->failed_at = expectations->failed_at;
    } else if (rule != MAX_RULES) {
        outcome->cause = rule_cause(chip, rule);
        outcome->failed_at = broken_at;
        explain_rule(chip, results, told = rule, text);
    }
    expectations_explain(expectations, text->text ? 1 : FAILURES_SHOWN, text);
    explain_later_rules(chip, results, told, text);
}

static void add_hints(const Trial *trial, Buffer *text) {
    const Bench *bench = &trial->bench;
    if (trial->setup->job->build && !bench->outputs_moved && !bench->mismatched &&
        !bench->failure) {
        buffer_add(text,
                   "no output of the design ever changed: are its clock and reset connected, "
                   "and the right way up?%s\n",
                   build_hides_x(trial->setup->job->build)
                       ? ""
                       : " A clock divider with no reset stays X.");
    }
    if (pins_x(bench->mismatched ? bench->mismatch.actual.pins : bench->now.pins)) {
        buffer_add(
            text,
            "an X stands for every start state, and spreads even where its value can't matter: "
            "give the register behind it a reset or an initial value\n");
    }
}

static void conclude(Trial *trial) {
    Outcome *outcome = trial->outcome;
    const Bench *bench = &trial->bench;
    const Checker *checker = bench->setup.checker;
    Buffer text = {0};
    explain_failures(trial, &text);
    if (text.text) {
        add_hints(trial, &text);
    }
    outcome->kind = text.text ? RESULT_FAILED : RESULT_PASSED;
    snprintf(outcome->message, sizeof outcome->message, "%s", text.text ? text.text : "");
    buffer_free(&text);
    outcome->last_line = bench->now.line;
    outcome->outputs_moved = bench->outputs_moved;
    outcome->simulated = bench->now.time;
    outcome->cycles = osc_cycles(bench->setup.actual->edges);
    outcome->frame = checker->frame;
    outcome->expectations = trial->expectations.judged;
    outcome->left_out = trial->expectations.left_out;
    memcpy(outcome->results, checker->results, sizeof outcome->results);
    outcome->pictures = trial->expectations.pictures;
    if (!outcome->pictures.has_actual && trial->last_frame.rolling) {
        camera_advance(&trial->last_frame, bench->now.time);
        outcome->pictures.has_actual = true;
        outcome->pictures.actual = exposure_picture(&trial->last_frame.shot, bench->setup.chip,
                                                    trial->setup->job->setup.board, false);
    }
}

static bool run_on_rig(Trial *trial, Error *error) {
    const TrialSetup *setup = trial->setup;
    const DesignStart start = {.inner_wave_path = trial->inner_wave_path,
                               .coverage_path = trial->coverage_path};
    BenchSetup bench;
    *setup->heartbeat = 0;
    if (!rig_open(setup->job, setup->settings, start, &bench, error)) {
        return false;
    }
    bool done = open_recorder(trial, &bench, error) && play(trial, &bench, error);
    if (done) {
        conclude(trial);
    }
    Error unused;
    done = rig_close(&bench, done ? error : &unused) && done;
    free(bench.checker);
    *setup->heartbeat = HEARTBEAT_PAUSED;
    return done &&
           recorder_commit(&trial->recorder, trial->bench.now.time,
                           trial->outcome->kind == RESULT_PASSED,
                           setup->is_close_up ? setup->focus : trial->outcome->failed_at, error);
}

void trial_run(const TrialSetup *setup, Outcome *outcome) {
    Trial *trial = allocate(sizeof *trial);
    trial->setup = setup;
    trial->outcome = outcome;
    outcome->failed_at = TIME_NEVER;
    Error error;
    if (!name_side_files(trial, &error) || !run_on_rig(trial, &error)) {
        outcome->kind = RESULT_ERROR;
        snprintf(outcome->message, sizeof outcome->message, "%s\n", error.text);
        outcome->failed_at = TIME_NEVER;
    }
    recorder_discard(&trial->recorder);
    free(trial->inner_wave_path);
    free(trial->save_path);
    free(trial->coverage_path);
    free(trial);
}
