#include <dlfcn.h>
#include <stdlib.h>

#include "sources/sim/build.h"
#include "sources/sim/runtime/shim.h"
#include "sources/sim/tool.h"
#include "util/output_file.h"

typedef struct {
    Device device;
    const ShimCalls *calls;
    ShimState *state;
    uint32_t output_pins;
} Verilated;

static inline bool follow(Verilated *self, bool alive) {
    const ShimState *state = self->state;
    self->device.edges = state->edges;
    self->device.outputs = wrapper_pins(state->outputs, self->output_pins);
    if (!alive) {
        error_set(&self->device.failure, "%s", state->failure);
        self->device.cannot_judge = state->cannot_judge;
        restore_spaces(self->device.failure.text);
    }
    return alive;
}

static bool run(Device *device, uint64_t last_edge, Time until) {
    Verilated *self = (Verilated *)device;
    return follow(self, !*self->state->failure && self->calls->run(self->state, last_edge, until));
}

static bool drive(Device *device, Time now, uint32_t inputs) {
    Verilated *self = (Verilated *)device;
    return follow(self, !*self->state->failure && self->calls->drive(self->state, now, inputs));
}

static bool finish(Device *device, Time now) {
    Verilated *self = (Verilated *)device;
    return follow(self, !*self->state->failure && self->calls->finish(self->state, now));
}

static bool close_device(Device *device, Error *error) {
    Verilated *self = (Verilated *)device;
    const bool written =
        self->calls->write_files(self->state) || FAIL(error, "%s", self->state->failure);
    self->calls->release(self->state);
    free(self);
    return written;
}

Device *verilator_start(const Build *build, const DesignStart *start, Error *error) {
    const ShimCalls *calls = dlsym(build->library, SHIM_CALLS_SYMBOL);
    if (!calls) {
        error_set(error, "cannot start the built design: %s", dlerror());
        return NULL;
    }
    // Verilator says nothing if it can't open its VCD.
    if (start->inner_wave_path && !write_whole_file(start->inner_wave_path, "", error)) {
        return NULL;
    }
    StringList arguments = {0};
    strings_add(&arguments, "bcsim");
    add_plusargs(&arguments, start);
    static const int fills[] = {[START_ZEROS] = 0, [START_ONES] = 1, [START_RANDOM] = 2};
    const ShimSetup setup = {.clock_hz = build->clock_hz,
                             .inputs = build->chip->idle_inputs,
                             .reset_pin = BC_POR_N,
                             .fill = fills[start->state],
                             .seed = (int)(start->seed % INT32_MAX) + 1, // 0 would mean "any"
                             .argument_count = (int)arguments.count,
                             .arguments = arguments.items,
                             .source_folders = build->source_folders.items,
                             .wave_path = start->inner_wave_path,
                             .coverage_path = start->coverage_path};
    Verilated *self = allocate(sizeof *self);
    *self =
        (Verilated){.device = {.run = run, .drive = drive, .finish = finish, .close = close_device},
                    .calls = calls,
                    .state = calls->open(&setup),
                    .output_pins = build->chip->output_pins};
    strings_free(&arguments);
    follow(self, true);
    return &self->device;
}
