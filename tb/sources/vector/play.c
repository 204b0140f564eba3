#include <stdlib.h>

#include "bench/model_device.h"
#include "core/osc.h"
#include "sources/vector/vector.h"

typedef struct {
    Device device;
    Device *shadow;     // a model that gets the same inputs, to explain a mismatch
    uint64_t next_edge; // 0 if no edge is to change the outputs
    Pins next_outputs;
} RecordedDevice;

static bool run(Device *device, uint64_t last_edge, Time until) {
    RecordedDevice *self = (RecordedDevice *)device;
    device->edges = last_edge;
    // vector_play never goes past the next record.
    if (last_edge == self->next_edge) {
        device->outputs = self->next_outputs;
    }
    while (self->shadow->edges < last_edge) {
        self->shadow->run(self->shadow, last_edge, until);
    }
    return true;
}

static bool drive(Device *device, Time now, uint32_t inputs) {
    RecordedDevice *self = (RecordedDevice *)device;
    device->outputs = self->next_outputs;
    return self->shadow->drive(self->shadow, now, inputs);
}

static bool close_recorded(Device *device, Error *error) {
    Device *shadow = ((RecordedDevice *)device)->shadow;
    free(device);
    return shadow->close(shadow, error);
}

Device *recorded_device_open(const VectorHeader *header) {
    RecordedDevice *self = allocate(sizeof *self);
    self->shadow = model_device_open(header->chip, header->clock_hz);
    self->device = (Device){
        .run = run, .drive = drive, .close = close_recorded, .outputs = self->shadow->outputs};
    return &self->device;
}

const Device *recorded_device_explainer(const Device *device) {
    return ((const RecordedDevice *)device)->shadow;
}

static void play_record(const Record *record, Bench *bench) {
    const Chip *chip = bench->setup.chip;
    const Sample *sample = &record->sample;
    RecordedDevice *recorded = (RecordedDevice *)bench->setup.expected;
    if (recorded) {
        recorded->next_outputs =
            (Pins){sample->pins.level & chip->output_pins, sample->pins.floating};
        recorded->next_edge =
            record->kind == 'o' ? osc_edges_by(bench->setup.clock_hz, sample->time) : 0;
        if (sample->time == 0 && bench->inputs == (sample->pins.level & chip->input_pins)) {
            recorded->device.outputs = recorded->next_outputs;
        }
    } else if (record->kind == 'o') {
        return;
    }
    bench->now.line = sample->line;
    bench_advance(bench, sample->time);
    if (record->kind == 'i') {
        bench_drive(bench, recorded ? chip->input_pins : chip->host_pins, sample->pins.level);
    } else if (record->kind == 'k') {
        // The ghosts are in the record already.
        bench_set_keys(bench, sample->keys, sample->keys);
    }
}

bool vector_frame_suffices(const char *path, const Chip *chip, const Checker *checker, Time allowed,
                           Error *error) {
    allowed = allowed > chip->frame ? allowed : chip->frame;
    bool suffices = !chip->frame_is_open || checker->frame <= allowed + allowed / 200;
    for (size_t i = 0; i < chip->checker->rule_count; i++) {
        suffices |= checker->results[i].failures > 0;
    }
    // Another mode may have a longer frame than this run has shown.
    const unsigned ample_ms = (unsigned)(checker->frame * 6 / 5 / MILLISECOND + 1);
    return suffices ||
           FAIL(error,
                "%s: cannot judge: the design's frame is %s, but the vectors allow for only %s. "
                "Write them again with `bcsim gen --frame %ums`; if they were written with "
                "--frame and don't say so, give the same here",
                path, format_duration(checker->frame).text, format_duration(allowed).text,
                ample_ms);
}

bool vector_play(const char *path, Time frame, Bench *bench, Error *error) {
    VectorReader reader;
    Record record = {0};
    const Chip *const chips[] = {bench->setup.chip, NULL};
    bool valid = vector_open(&reader, text_open(path, error), chips, error);
    while (valid && record.kind != 'e' && !bench->stopped &&
           (valid = vector_read(&reader, &record, error))) {
        play_record(&record, bench);
    }
    vector_close(&reader);
    const BenchSetup *setup = &bench->setup;
    return valid &&
           (setup->expected || !setup->checker || bench->stopped ||
            vector_frame_suffices(path, setup->chip, setup->checker,
                                  reader.header.frame ? reader.header.frame : frame, error));
}
