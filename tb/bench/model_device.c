#include "bench/model_device.h"

#include <stdlib.h>

#include "core/osc.h"

typedef struct {
    Device device;
    const ModelCalls *calls;
    uint32_t output_pins;
    void *model;
} ModelDevice;

static Pins as_pins(const ModelDevice *self, bc_outputs_t outputs) {
    return (Pins){outputs.level, self->output_pins & ~outputs.driven};
}

static bool run(Device *device, uint64_t last_edge, Time until) {
    (void)until;
    ModelDevice *self = (ModelDevice *)device;
    const uint64_t done = osc_cycles(device->edges);
    bc_outputs_t outputs;
    const uint64_t cycles = self->calls->run(self->model, osc_cycles(last_edge) - done, &outputs);
    const Pins pins = as_pins(self, outputs);
    device->edges = pins_differ(pins, device->outputs) ? 2 * (done + cycles) - 1 : last_edge;
    device->outputs = pins;
    return true;
}

static bool drive(Device *device, Time now, uint32_t inputs) {
    (void)now;
    ModelDevice *self = (ModelDevice *)device;
    device->outputs = as_pins(self, self->calls->drive(self->model, inputs));
    return true;
}

static bool close_model(Device *device, Error *error) {
    (void)error;
    free(((ModelDevice *)device)->model);
    free(device);
    return true;
}

bool model_takes_clock(const Chip *chip, uint32_t clock_hz, Error *error) {
    if (clock_hz < chip->reference_hz || clock_hz > BC_MAX_CLOCK_HZ) {
        return FAIL(error, "the reference %s takes a clock from %s to %s, not %s", chip->title,
                    format_frequency(chip->reference_hz).text,
                    format_frequency(BC_MAX_CLOCK_HZ).text, format_frequency(clock_hz).text);
    }
    return true;
}

Device *model_device_open(const Chip *chip, uint32_t clock_hz) {
    ModelDevice *self = allocate(sizeof *self);
    self->device = (Device){.run = run, .drive = drive, .close = close_model};
    self->calls = chip->model;
    self->output_pins = chip->output_pins;
    self->model = allocate(chip->model->size);
    chip->model->init(self->model, clock_hz);
    drive(&self->device, 0, chip->idle_inputs & ~BC_POR_N);
    return &self->device;
}

void model_device_explain(const Device *device, Buffer *text) {
    const ModelDevice *self = (const ModelDevice *)device;
    self->calls->explain(self->model, text);
}
