#include "sources/trace/tests/probes.h"

#include <stdlib.h>
#include <string.h>

#include "bench/model_device.h"
#include "sources/scenario/scenario.h"
#include "tests/chips.h"

typedef struct {
    Probes *probes;
    uint32_t released_high;
    uint32_t levels;
} Recorder;

void probe_add(Probe *probe, Time edge) {
    if (probe->count && probe->edges[probe->count - 1] == edge) {
        probe->count--;
        return;
    }
    probe->edges = grow_array(probe->edges, probe->count, sizeof *probe->edges);
    probe->edges[probe->count++] = edge;
}

void probe_hold(Probe *probe, bool high) {
    probe->count = 0;
    if (high) {
        probe_add(probe, 0);
    }
}

void probe_join(Probe *probe, const Probe *other) {
    Probe joined = {0};
    for (size_t i = 0, j = 0; i < probe->count || j < other->count;) {
        const bool is_own =
            j == other->count || (i < probe->count && probe->edges[i] < other->edges[j]);
        const Time time = is_own ? probe->edges[i++] : other->edges[j++];
        if ((i & j & 1) != joined.count % 2) {
            probe_add(&joined, time);
        }
    }
    free(probe->edges);
    *probe = joined;
}

void probe_sort(Probe *probe) {
    for (size_t i = 1; i < probe->count; i++) {
        const Time edge = probe->edges[i];
        size_t place = i;
        for (; place > 0 && probe->edges[place - 1] > edge; place--) {
            probe->edges[place] = probe->edges[place - 1];
        }
        probe->edges[place] = edge;
    }
}

uint32_t named_pins(const Chip *chip, const char *port) {
    return chip_port(chip, port) ? port_pins(chip_port(chip, port)) : 0;
}

Probe *named_probe(Probes *probes, const char *port) {
    return &probes->pins[chip_port(probes->chip, port)->bit];
}

static void take_sample(void *context, const Sample *expected, const Sample *actual) {
    (void)expected;
    Recorder *recorder = context;
    const Chip *chip = recorder->probes->chip;
    uint32_t levels = pins_high(actual->pins) | (pins_z(actual->pins) & recorder->released_high);
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        if (port->direction == PORT_INOUT) {
            levels &= ~(~levels >> port->board_bit << port->bit & port_pins(port));
        }
    }
    for (uint32_t moved = levels ^ recorder->levels; moved; moved &= moved - 1) {
        probe_add(&recorder->probes->pins[__builtin_ctz(moved)], actual->time);
    }
    recorder->levels = levels;
}

void probes_record(Probes *probes, const Chip *chip, const char *scenario, bool released_high) {
    *probes = (Probes){.chip = chip};
    const uint32_t pulled_up = chip->open_drain_pins | named_pins(chip, chip->digit_port);
    Recorder recorder = {probes, released_high ? UINT32_MAX : pulled_up, 0};
    Device *model = model_device_open(chip, chip->reference_hz);
    Bench bench;
    bench_begin(&bench, &(BenchSetup){.chip = chip,
                                      .clock_hz = chip->reference_hz,
                                      .actual = model,
                                      .tap = {take_sample, &recorder}});
    const ScenarioSource source = {.path = "traffic",
                                   .text = scenario,
                                   .length = strlen(scenario),
                                   .chip = chip,
                                   .chips = all_chips};
    Error error;
    if (!scenario_play(&source, &(Stage){.bench = &bench}, &error)) {
        exit(error_report(&error));
    }
    probes->end = bench.now.time;
    model->close(model, &error);
}

void probes_free(Probes *probes) {
    for (unsigned i = 0; i < MOST_PROBES; i++) {
        free(probes->pins[i].edges);
    }
}
