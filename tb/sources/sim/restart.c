#include "sources/sim/restart.h"

#include <stdlib.h>

#include "core/osc.h"
#include "sources/sim/tool.h"
#include "util/output_file.h"

typedef struct {
    Device device;
    const Build *build;
    DesignStart start;
    Device *life; // NULL if it could not be started
    // Its time zero. That is an even edge, since osc is low then, and may be still to come.
    uint64_t first_edge;
    uint32_t inputs;
    Buffer counts; // for coverage, of the lives that are over
} Restarting;

static bool follow(Restarting *self, bool alive) {
    self->device.outputs = self->life->outputs;
    if (!alive) {
        self->device.failure = self->life->failure;
        self->device.cannot_judge = self->life->cannot_judge;
    }
    return alive;
}

// Rounding can move a time by 1 ns, but not past an edge.
static Time own_time(const Restarting *self, Time time, uint64_t own_edges) {
    const uint32_t hz = self->build->clock_hz;
    const Time zero = osc_edge_time(hz, self->first_edge);
    const Time earliest = osc_edge_time(hz, own_edges);
    return time < zero + earliest ? earliest : time - zero;
}

static Time own_now(const Restarting *self, Time now) {
    const Time latest = osc_edge_time(self->build->clock_hz, self->life->edges + 1) - 1;
    const Time time = own_time(self, now, self->life->edges);
    return time < latest ? time : latest;
}

static bool run(Device *device, uint64_t last_edge, Time until) {
    Restarting *self = (Restarting *)device;
    if (last_edge <= self->first_edge) {
        device->edges = last_edge > device->edges ? last_edge : device->edges;
        return true;
    }
    const uint64_t own_edge = last_edge - self->first_edge;
    const bool alive = self->life->run(self->life, own_edge, own_time(self, until, own_edge));
    device->edges = self->first_edge + self->life->edges;
    return follow(self, alive);
}

static bool end_life(Restarting *self, Error *error) {
    Device *life = self->life;
    self->life = NULL;
    return life->close(life, error) &&
           (!self->start.coverage_path ||
            read_text(NULL, self->start.coverage_path, &self->counts, error));
}

static bool restart(Restarting *self) {
    Device *device = &self->device;
    self->start.seed = self->start.seed * 6364136223846793005u + 1;
    self->start.inner_wave_path = NULL; // which stays that of the first life
    self->first_edge = device->edges + device->edges % 2;
    device->cannot_judge =
        !end_life(self, &device->failure) ||
        !(self->life = self->build->backend->start(self->build, &self->start, &device->failure));
    return !device->cannot_judge;
}

static bool drive(Device *device, Time now, uint32_t inputs) {
    Restarting *self = (Restarting *)device;
    const bool loses_power = self->inputs & ~inputs & BC_POR_N;
    self->inputs = inputs;
    return (!loses_power || restart(self)) &&
           follow(self, self->life->drive(self->life, own_now(self, now), inputs));
}

static bool finish(Device *device, Time now) {
    Restarting *self = (Restarting *)device;
    return !self->life->finish || follow(self, self->life->finish(self->life, own_now(self, now)));
}

static bool close_device(Device *device, Error *error) {
    Restarting *self = (Restarting *)device;
    const bool closed = (!self->life || end_life(self, error)) &&
                        (!self->counts.text ||
                         write_whole_file(self->start.coverage_path, self->counts.text, error));
    buffer_free(&self->counts);
    free(self);
    return closed;
}

Device *restarting_device(const Build *build, const DesignStart *start, Error *error) {
    Device *life = build->backend->start(build, start, error);
    if (!life) {
        return NULL;
    }
    Restarting *self = allocate(sizeof *self);
    *self = (Restarting){
        .device = {.run = run, .drive = drive, .finish = finish, .close = close_device},
        .build = build,
        .start = *start,
        .life = life};
    follow(self, true);
    return &self->device;
}
