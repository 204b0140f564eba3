#include "run/trial.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/osc.h"
#include "outputs/report/console.h"
#include "outputs/report/moment.h"
#include "run/expectations.h"
#include "run/explain.h"
#include "run/recorder.h"
#include "run/rig.h"
#include "util/paths.h"

enum {
    WARNINGS_SHOWN = 5
};

typedef struct {
    const TrialSetup *setup;
    Outcome *outcome;
    Bench bench;
    Expectations expectations;
    Recorder recorder;
    Camera last_frame; // for the report
    char last_command[160];
    unsigned warnings;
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
    const unsigned verbosity = setup->settings->verbosity;
    const bool hushed = setup->job->is_quiet ||
                        (event->kind == EVENT_WARNING && ++trial->warnings > WARNINGS_SHOWN);
    if (!setup->is_rerun && (!hushed || verbosity > 1)) {
        console_event(trial->bench.setup.chip, event, verbosity > 1 ? 2 : 0);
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
                                 job->setup.reference_only};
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
                       .draws = !setup->is_rerun && !job->vector_path,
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
    bench->tap = recorder_tap(&trial->recorder);
    bench->heartbeat = job->build ? setup->heartbeat : NULL;
    bench->linger = setup->wave_path || setup->moment ? TIME_NEVER : 0;
    trial->bench.setup = *bench;
    bench_begin(&trial->bench, bench);
    if (setup->is_close_up) {
        trial->bench.stop_at = setup->focus + MOMENT_AFTER;
    }
    const Stage stage = {&trial->bench, job->instance, expectations_judge(&trial->expectations)};
    const bool played = job->is_vector ? vector_play(setup->source.path, &trial->bench, error)
                                       : scenario_play(&setup->source, &stage, error);
    if (played && trial->expectations.unsaved.text[0]) {
        return FAIL(error, "%s", trial->expectations.unsaved.text);
    }
    if (played) {
        bench_finish(&trial->bench);
    }
    return played && (!trial->bench.cannot_judge || FAIL(error, "%s", trial->bench.failure->text));
}

static Time earlier(Time a, Time b) {
    return a < b ? a : b;
}

// A z that has turned into 0 shows at once, on a pin that should rest released.
static bool may_have_lost_high_z(const Trial *trial, Time failed_at) {
    const Design *design = &trial->setup->settings->design;
    const Bench *bench = &trial->bench;
    return design->files.count && design->simulator == SIM_VERILATOR && failed_at < MILLISECOND &&
           pins_low(bench->now.pins) & bench->setup.chip->open_drain_pins;
}

static Time explain_failures(const Trial *trial, Buffer *text) {
    const Bench *bench = &trial->bench;
    const Job *job = trial->setup->job;
    if (bench->failure) {
        buffer_add(text, "the design stopped at %s: %s\n", format_time(bench->now.time).text,
                   bench->failure->text);
    }
    if (bench->mismatched) {
        explain_mismatch(bench, job->is_vector ? "vector" : "model", trial->setup->source.path,
                         trial->last_command, text);
    }
    Time failed_at = TIME_NEVER;
    if (trial->expectations.failed) {
        buffer_add(text, "%s", trial->expectations.failures.text);
        failed_at = trial->expectations.failed_at;
    }
    failed_at = earlier(
        failed_at, explain_rule_failures(bench->setup.chip, bench->setup.checker->results, text));
    if (text->text && job->build && !bench->outputs_moved && !bench->mismatched &&
        !bench->failure) {
        buffer_add(text, "no output of the design ever changed: are its clock and reset connected, "
                         "and the right way up?\n");
    }
    if (may_have_lost_high_z(trial, bench->mismatched ? bench->mismatch.actual.time : failed_at)) {
        buffer_add(text, "if that pin should be high-Z, Verilator may have lost the z on its way "
                         "to the port: try --sim icarus\n");
    }
    if (bench->mismatched) {
        return bench->mismatch.actual.time;
    }
    return bench->failure ? TIME_NEVER : failed_at;
}

static Time conclude(Trial *trial) {
    Outcome *outcome = trial->outcome;
    const Bench *bench = &trial->bench;
    const Checker *checker = bench->setup.checker;
    Buffer text = {0};
    const Time failed_at = explain_failures(trial, &text);
    outcome->kind = text.text ? RESULT_FAILED : RESULT_PASSED;
    snprintf(outcome->message, sizeof outcome->message, "%s", text.text ? text.text : "");
    buffer_free(&text);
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
    return failed_at;
}

static bool run_on_rig(Trial *trial, Time *failed_at, Error *error) {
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
        *failed_at = conclude(trial);
    }
    Error unused;
    done = rig_close(&bench, done ? error : &unused) && done;
    free(bench.checker);
    *setup->heartbeat = HEARTBEAT_PAUSED;
    return done && recorder_commit(&trial->recorder, trial->bench.now.time,
                                   trial->outcome->kind == RESULT_PASSED,
                                   setup->is_close_up ? setup->focus : *failed_at, error);
}

Time trial_run(const TrialSetup *setup, Outcome *outcome) {
    Trial *trial = allocate(sizeof *trial);
    trial->setup = setup;
    trial->outcome = outcome;
    Time failed_at = TIME_NEVER;
    Error error;
    if (!name_side_files(trial, &error) || !run_on_rig(trial, &failed_at, &error)) {
        outcome->kind = RESULT_ERROR;
        snprintf(outcome->message, sizeof outcome->message, "%s\n", error.text);
        failed_at = TIME_NEVER;
    }
    recorder_discard(&trial->recorder);
    buffer_free(&trial->expectations.failures);
    free(trial->inner_wave_path);
    free(trial->save_path);
    free(trial->coverage_path);
    free(trial);
    return failed_at;
}
