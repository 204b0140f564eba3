#include "chips/bc759x/tests/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/model_device.h"
#include "chips/registry.h"
#include "sources/scenario/scenario.h"

typedef struct {
    Sample *samples;
    size_t count;
} Recording;

static void keep_sample(void *context, const Sample *expected, const Sample *actual) {
    (void)expected;
    Recording *recording = context;
    recording->samples = grow_array(recording->samples, recording->count, sizeof *actual);
    recording->samples[recording->count++] = *actual;
}

static Recording record(const Chip *chip, const char *scenario, bool from_power_on) {
    Recording recording = {0};
    Device *model = model_device_open(chip, chip->reference_hz);
    Bench bench;
    bench_begin(&bench, &(BenchSetup){.chip = chip,
                                      .clock_hz = chip->reference_hz,
                                      .actual = model,
                                      .tap = {keep_sample, &recording}});
    char *text = format_string("%s%s\n", from_power_on ? "" : "wait 330ms\n", scenario);
    const ScenarioSource source = {
        .path = "trial", .text = text, .length = strlen(text), .chip = chip, .chips = all_chips};
    Error error;
    if (!scenario_play(&source, &(Stage){.bench = &bench}, &error)) {
        fail_msg("%s", error.text);
    }
    keep_sample(&recording, NULL, &bench.now);
    model->close(model, &error);
    free(text);
    return recording;
}

void bc759x_force(Sample *sample, uint32_t pins, char letter) {
    Pins *now = &sample->pins;
    now->level = (now->level & ~pins) | (strchr("1x", letter) ? pins : 0);
    now->floating = (now->floating & ~pins) | (strchr("zx", letter) ? pins : 0);
}

static StreamInfo stream_of(const Bc759xTrial *trial, const Chip *chip) {
    StreamInfo stream = bench_stream(chip);
    if (trial->start) {
        stream.present &= ~BC_POR_N;
        stream.has_keys = false;
    }
    if (trial->sample_period) {
        stream.sample_period = stream.resolution = trial->sample_period;
        stream.shows_high_z = stream.shows_drive = false;
        stream.present &= chip->chain.clock_pin ? UINT32_MAX : ~BC7595_ROWS;
    }
    return stream;
}

static void capture(const Bc759xTrial *trial, const Chip *chip, Sample *sample) {
    const uint32_t released = pins_z(sample->pins);
    bc759x_force(sample, released, '1');
    if (!chip->chain.clock_pin) {
        const uint32_t rows_low = (pins_low(sample->pins) & BC7595_ROWS) >> BC7595_ROWS_SHIFT;
        bc759x_force(sample, rows_low << BC7595_DIG_SHIFT, '0');
        bc759x_force(sample, trial->released_low ? released & BC7595_SEG : 0, '0');
    }
    sample->time -= sample->time % trial->sample_period;
}

static void note_event(void *context, const Event *event) {
    char *log = ((Bc759xOutcome *)context)->log;
    const size_t used = strlen(log);
    if (event->kind == EVENT_COMMAND || event->kind == EVENT_WARNING) {
        snprintf(log + used, sizeof((Bc759xOutcome *)context)->log - used, "%s: %s\n",
                 event->kind == EVENT_WARNING ? event->topic : "command", event->text);
    }
}

// Moves `next` past the samples up to `time`, and gives the last of them.
static Sample sample_at(const Recording *recording, size_t *next, Time time) {
    while (*next < recording->count && recording->samples[*next].time <= time) {
        ++*next;
    }
    Sample sample = recording->samples[*next - 1];
    sample.time = time;
    return sample;
}

static Time sooner(const Recording *recording, size_t next, Time time) {
    return next < recording->count && recording->samples[next].time < time
               ? recording->samples[next].time
               : time;
}

const Bc759xOutcome *bc759x_try(Bc759xTrial trial) {
    static Bc759xOutcome outcome;
    outcome.log[0] = '\0';
    Error error;
    const Chip *chip = chip_find(all_chips, trial.chip ? trial.chip : "bc7595", &error);
    const Recording told = record(chip, trial.scenario, trial.from_power_on);
    const Recording done =
        record(chip, trial.as_if ? trial.as_if : trial.scenario, trial.from_power_on);
    const StreamInfo stream = stream_of(&trial, chip);
    Checker *checker = chip->checker->open(
        &(CheckerSetup){.chip = chip, .stream = stream, .listener = {note_event, &outcome}});
    size_t next_told = 0;
    size_t next_done = 0;
    Sample sample = {0};
    for (Time time = trial.start; next_told < told.count;) {
        sample = sample_at(&told, &next_told, time);
        const Pins outputs = sample_at(&done, &next_done, time).pins;
        sample.pins.level ^= (sample.pins.level ^ outputs.level) & chip->output_pins;
        sample.pins.floating ^= (sample.pins.floating ^ outputs.floating) & chip->output_pins;
        sample.keys = stream.has_keys ? sample.keys : (KeySet){0};
        if (trial.spoil) {
            trial.spoil(&sample);
        }
        if (trial.sample_period) {
            capture(&trial, chip, &sample);
        }
        bc759x_force(&sample, ~stream.present, 'x');
        chip->checker->sample(checker, &sample);
        time = sooner(&told, next_told,
                      sooner(&done, next_done, trial.tick ? time + trial.tick : TIME_NEVER));
    }
    sample.time += trial.silence;
    chip->checker->sample(checker, &sample);
    chip->checker->finish(checker);
    memcpy(outcome.results, checker->results, sizeof outcome.results);
    free(checker);
    free(told.samples);
    free(done.samples);
    return &outcome;
}

void bc759x_expect_words(const char *text, const char *words) {
    if (!strstr(text, words)) {
        fail_msg("no \"%s\" in \"%s\"", words, text);
    }
}

// No rule fails but `allowed`, and each one that is not exercised says why.
static const Bc759xOutcome *try_allowing(Bc759xTrial trial, Bc759xRule allowed) {
    const Bc759xOutcome *outcome = bc759x_try(trial);
    for (unsigned rule = 0; rule < BC759X_RULE_COUNT; rule++) {
        const RuleResult *result = &outcome->results[rule];
        if (result->failures && rule != allowed) {
            fail_msg("%s at %s: %s", bc7595_rules[rule].name, format_time(result->failed_at).text,
                     result->failure);
        }
        assert_true(result->checks || result->skip_reason[0]);
    }
    return outcome;
}

const Bc759xOutcome *bc759x_expect_pass(Bc759xTrial trial, Bc759xRule rule) {
    const Bc759xOutcome *outcome = try_allowing(trial, BC759X_RULE_COUNT);
    if (!outcome->results[rule].checks) {
        fail_msg("%s is not exercised: %s", bc7595_rules[rule].name,
                 outcome->results[rule].skip_reason);
    }
    return outcome;
}

void bc759x_expect_failure(Bc759xTrial trial, Bc759xRule rule, const char *words) {
    bc759x_expect_words(try_allowing(trial, rule)->results[rule].failure, words);
}

const Bc759xOutcome *bc759x_expect_skip(Bc759xTrial trial, Bc759xRule rule, const char *words) {
    const Bc759xOutcome *outcome = try_allowing(trial, BC759X_RULE_COUNT);
    assert_int_equal(outcome->results[rule].checks, 0);
    bc759x_expect_words(outcome->results[rule].skip_reason, words);
    return outcome;
}
