#include "run/recorder.h"

#include "bench/model_device.h"
#include "outputs/report/moment.h"

enum {
    EXPECTED,
    ACTUAL
};

static void write_held(Recorder *recorder, Time time) {
    recorder->held[EXPECTED].time = recorder->held[ACTUAL].time = time;
    wave_sample(recorder->wave, &recorder->held[EXPECTED], &recorder->held[ACTUAL]);
}

// A side that is NULL stays as it was.
static void add_to_wave(Recorder *recorder, Time time, const Sample *expected,
                        const Sample *actual) {
    if (!recorder->wave_started && time > recorder->wave_from) {
        write_held(recorder, recorder->wave_from);
    }
    recorder->wave_started = time >= recorder->wave_from;
    recorder->held[EXPECTED] = expected ? *expected : recorder->held[EXPECTED];
    recorder->held[ACTUAL] = actual ? *actual : recorder->held[ACTUAL];
    if (recorder->wave_started) {
        write_held(recorder, time);
    }
}

static void take_companion_sample(void *context, const Sample *expected, const Sample *actual) {
    (void)expected;
    add_to_wave(context, actual->time, actual, NULL);
}

void recorder_add_companion(Recorder *recorder, const Chip *chip, uint32_t clock_hz) {
    Error unused;
    const uint32_t hz = model_takes_clock(chip, clock_hz, &unused) ? clock_hz : chip->reference_hz;
    recorder->companion_model = model_device_open(chip, hz);
    bench_begin(&recorder->companion,
                &(BenchSetup){.chip = chip, .clock_hz = hz, .actual = recorder->companion_model});
    recorder->companion.setup.tap = (Tap){take_companion_sample, recorder};
    recorder->held[EXPECTED] = recorder->companion.now;
}

static void lead_companion(Recorder *recorder, const Sample *sample) {
    Bench *companion = &recorder->companion;
    bench_advance(companion, sample->time);
    companion->now.line = sample->line;
    add_to_wave(recorder, sample->time, NULL, sample);
    bench_drive(companion, companion->setup.chip->host_pins, sample->pins.level);
    if (!keys_equal(sample->keys, companion->now.keys)) {
        bench_set_keys(companion, sample->keys, sample->keys);
    }
}

static void take_sample(void *context, const Sample *expected, const Sample *actual) {
    Recorder *recorder = context;
    if (recorder->writes_vectors) {
        vector_write(&recorder->vectors, actual);
    }
    if (recorder->moment) {
        moment_add(recorder->moment, expected, actual);
    }
    if (recorder->companion_model) {
        lead_companion(recorder, actual);
    } else if (recorder->wave) {
        add_to_wave(recorder, actual->time, expected, actual);
    }
}

Tap recorder_tap(Recorder *recorder) {
    const bool records = recorder->writes_vectors || recorder->moment || recorder->wave;
    return (Tap){records ? take_sample : NULL, recorder};
}

bool recorder_commit(Recorder *recorder, Time end, bool passed, Time focus, Error *error) {
    bool committed =
        !recorder->writes_vectors || !passed || vector_commit(&recorder->vectors, end, error);
    if (recorder->moment) {
        moment_finish(recorder->moment, end);
    }
    if (recorder->wave && committed) {
        add_to_wave(recorder, end, NULL, NULL);
        committed = wave_commit(recorder->wave, focus, error);
        recorder->wave = NULL;
    }
    recorder_discard(recorder);
    return committed;
}

void recorder_discard(Recorder *recorder) {
    Error unused;
    output_discard(&recorder->vectors.file);
    if (recorder->wave) {
        wave_discard(recorder->wave);
    }
    if (recorder->companion_model) {
        recorder->companion_model->close(recorder->companion_model, &unused);
    }
    *recorder = (Recorder){0};
}
