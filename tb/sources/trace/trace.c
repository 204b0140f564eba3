#include "sources/trace/trace.h"

#include <stdlib.h>

#include "sources/trace/pin_names.h"
#include "sources/trace/sampler.h"
#include "sources/trace/sampling.h"
#include "sources/trace/source.h"
#include "sources/trace/spike_filter.h"

struct Trace {
    const Chip *chip;
    TraceSource source;
    Vcd vcd;
    Sampler sampler;
    StreamInfo info;
    SamplingOptions options;
    uint64_t sample_hz; // or 0
    bool is_rate_guessed;
    uint32_t pulled_up_pins;  // open-drain ones that never show high-Z, though others do
    uint32_t drive_only_pins; // bidirectional ones that are taken not to be the net
    bool stays_low;           // every open-drain pin does

    // Filled at the start, to learn what the trace shows, and in a capture kept full for the
    // filter.
    SampleQueue ahead;
    SpikeFilter filter;
    TraceRead state;
    Error failure;
};

// A converter that failed explains the end of its text better than the text does.
static bool finish_source(Trace *trace, Error *error) {
    return !trace->vcd.words.ended || trace->vcd.words.fault ||
           source_finish(&trace->source, error);
}

static bool read_sample(Trace *trace, Sample *sample) {
    if (trace->state == TRACE_SAMPLE) {
        trace->state = sampler_next(&trace->sampler, sample, &trace->failure);
        if (trace->state != TRACE_SAMPLE && !finish_source(trace, &trace->failure)) {
            trace->state = TRACE_ERROR;
        }
    }
    return trace->state == TRACE_SAMPLE;
}

static void read_ahead(Trace *trace) {
    SampleQueue *ahead = &trace->ahead;
    while (ahead->count < SAMPLES_AHEAD && read_sample(trace, queue_at(ahead, ahead->count))) {
        ahead->count++;
    }
}

static bool is_one_wire(Wire a, Wire b) {
    return a.variable && b.variable && a.variable->signal == b.variable->signal &&
           a.position == b.position && a.inverted == b.inverted;
}

static void describe_wires(Trace *trace) {
    const Chip *chip = trace->chip;
    const Wire *wires = trace->sampler.wiring.wires;
    StreamInfo *info = &trace->info;
    *info = (StreamInfo){.has_keys = true, .shows_drive = true};
    for (unsigned i = 0; i < FIRST_KEY_WIRE; i++) {
        info->present |= wires[i].variable ? 1u << i : 0;
        for (unsigned other = 0; other < i; other++) {
            info->joined_pins |= is_one_wire(wires[i], wires[other]) ? 1u << i | 1u << other : 0;
        }
    }
    for (unsigned key = 0; key < chip->keys.columns * chip->keys.rows; key++) {
        info->has_keys &= wires[FIRST_KEY_WIRE + key].variable != NULL;
    }
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        const uint32_t board_side = port_pins(port) >> port->bit << port->board_bit;
        info->shows_drive &= port->direction != PORT_INOUT || !(board_side & ~info->present);
    }
}

// No analyser shows X or high-Z, and no real chip has the model's reset pin.
static Maker find_maker(const Trace *trace) {
    const Vcd *vcd = &trace->vcd;
    if (trace->sample_hz || trace->source.capture.vcd || vcd->maker == MADE_BY_ANALYSER) {
        return MADE_BY_ANALYSER;
    }
    uint32_t simulated = BC_POR_N;
    for (size_t i = 0; i < trace->ahead.count; i++) {
        simulated |= trace->ahead.ring[i].pins.floating;
    }
    return simulated & trace->info.present ? MADE_BY_SIMULATOR : vcd->maker;
}

static void learn_sampling(Trace *trace) {
    const Capture *capture = &trace->source.capture;
    const Time tick = capture->rounding ? capture->rounding
                                        : (trace->vcd.timescale - 1) / FEMTOSECONDS_PER_NS + 1;
    trace->sample_hz = capture->sample_hz ? capture->sample_hz : trace->vcd.sample_hz;
    trace->info.resolution = tick;
    const Maker maker = find_maker(trace);
    if (!trace->sample_hz && maker != MADE_BY_SIMULATOR) {
        trace->sample_hz = sampling_guess(&trace->ahead, tick, maker);
        trace->is_rate_guessed = true;
    }
    if (trace->sample_hz || maker == MADE_BY_ANALYSER) {
        trace->filter.removes =
            sampling_describe(trace->sample_hz, tick, &trace->options, &trace->info);
    }
}

// A net that keys pull low needs pull-ups, so a port that floats is the chip's drive alone. So is
// one that is made from an enable.
static void learn_drive(Trace *trace) {
    const Chip *chip = trace->chip;
    uint32_t seen_z = 0;
    for (size_t i = 0; i < trace->ahead.count; i++) {
        seen_z |= pins_z(trace->ahead.ring[i].pins) & ~trace->sampler.weak_pins;
    }
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        if (port->direction == PORT_INOUT && !trace->info.shows_drive &&
            (port_pins(port) & seen_z || trace->sampler.wiring.wires[port->bit].inverted)) {
            trace->info.shows_drive = true;
            trace->drive_only_pins = port_pins(port);
        }
    }
}

// A VCD doesn't say whether a 1 is a pull-up's. A port that is ever z has none, so its 1 is a
// drive.
static void learn_high_z(Trace *trace) {
    const Chip *chip = trace->chip;
    uint32_t seen_z = 0;
    uint32_t seen_high = 0;
    for (size_t i = 0; i < trace->ahead.count; i++) {
        seen_z |= pins_z(trace->ahead.ring[i].pins) & chip->open_drain_pins;
        seen_high |= pins_high(trace->ahead.ring[i].pins);
    }
    const uint32_t drains = chip->open_drain_pins & trace->info.present;
    trace->stays_low = drains && !((seen_z | seen_high) & drains);
    const bool is_ours = trace->sampler.wiring.wires[FIRST_KEY_WIRE].variable;
    bool in_doubt = false;
    bool at_fault = false;
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        const uint32_t pins = port_pins(port) & chip->open_drain_pins & trace->info.present;
        const bool is_net = port->direction == PORT_INOUT && !trace->info.shows_drive;
        if (pins & seen_z) {
            at_fault |= (pins & seen_high) != 0;
        } else if (pins && (is_ours ? is_net : seen_z)) {
            trace->pulled_up_pins |= pins;
            in_doubt |= !is_net;
        }
    }
    trace->info.shows_high_z = is_ours || at_fault || (seen_z && !in_doubt);
}

static bool has_logic_pins(const Trace *trace, Error *error) {
    const Capture *capture = &trace->source.capture;
    for (unsigned i = 0; capture->vcd && i < WIRE_COUNT; i++) {
        const VcdVariable *variable = trace->sampler.wiring.wires[i].variable;
        const char *flaw = variable ? capture->flaws[variable - trace->vcd.variables] : NULL;
        if (flaw) {
            return FAIL(error, "%s", flaw);
        }
    }
    return true;
}

Trace *trace_open(const char *path, const TraceSetup *setup, Error *error) {
    Trace *trace = allocate(sizeof *trace);
    trace->chip = setup->chip;
    if (!sampling_parse(setup->sample_rate, setup->spike_filter, &trace->options, error) ||
        !source_open_at(&trace->source, path, trace->options.hz, error) ||
        !vcd_start(&trace->vcd, trace->source.descriptor, trace->source.name, error) ||
        !wiring_find(&trace->vcd, setup, &trace->sampler.wiring, error) ||
        !has_logic_pins(trace, error)) {
        finish_source(trace, error);
        trace_close(trace);
        return NULL;
    }
    trace->sampler.open_drain_pins = setup->chip->open_drain_pins;
    trace->sampler.allows_gaps = setup->mapped_only;
    sampler_start(&trace->sampler, &trace->vcd);
    read_ahead(trace);
    describe_wires(trace);
    learn_sampling(trace);
    learn_drive(trace);
    learn_high_z(trace);
    trace->filter.chip = setup->chip;
    trace->filter.listener = setup->listener;
    trace->filter.stream = trace->info;
    return trace;
}

void trace_close(Trace *trace) {
    vcd_free(&trace->vcd);
    source_close(&trace->source);
    free(trace);
}

StreamInfo trace_info(const Trace *trace) {
    return trace->info;
}

bool trace_is_from_player(const Trace *trace) {
    const VcdVariable *keys = trace->sampler.wiring.wires[FIRST_KEY_WIRE].variable;
    return keys && strcmp(trace->vcd.scopes[keys->scope].name, trace->chip->name) == 0;
}

static void remark_on_time(const Trace *trace, Buffer *text) {
    const Capture *capture = &trace->source.capture;
    const Time period = trace->info.sample_period;
    const long double origin = capture->origin + trace->vcd.origin *
                                                     (long double)trace->vcd.timescale /
                                                     FEMTOSECONDS_PER_NS;
    if (origin != 0) {
        buffer_add(text, "times count from the start of the trace, which is its %.9Lf s\n",
                   origin / SECOND);
    }
    if (period && trace->is_rate_guessed) {
        const Label rate = trace->sample_hz ? format_frequency((uint32_t)trace->sample_hz)
                                            : format_frequency((uint32_t)(SECOND / period));
        buffer_add(text,
                   "the capture doesn't state its sample rate; its times fit %s, and --sample-rate "
                   "gives another\n",
                   rate.text);
    } else if (period && capture->rounding > SECOND / trace->sample_hz + 1) {
        buffer_add(text, "the times are rounded to %s, so that counts as one sample\n",
                   format_duration(period).text);
    } else if (!period && trace->options.filter_is_given) {
        buffer_add(text, "this is taken for a simulator's dump, which --spike-filter leaves alone; "
                         "for a capture, give --sample-rate\n");
    }
}

void trace_remarks(const Trace *trace, Buffer *text) {
    const uint32_t scope = trace->sampler.wiring.scope;
    buffer_add(text, "%s", "");
    if (scope != NO_INDEX && scope != 0 && trace->vcd.scope_paths.names.count > 2) {
        char *path = scope_path(&trace->vcd, scope);
        buffer_add(text, "the pins are those of scope %s\n", path);
        free(path);
    }
    if (!trace->vcd.has_timescale) {
        buffer_add(text, "the trace has no $timescale, so 1 ns is assumed\n");
    }
    remark_on_time(trace, text);
    if (trace->stays_low && !trace->info.sample_period) {
        buffer_add(text, "no open-drain pin is ever released; a simulator with two states dumps z "
                         "as 0, so give them pull-ups\n");
    }
    for (size_t i = 0; i < trace->chip->port_count; i++) {
        const Port *port = &trace->chip->ports[i];
        if (port_pins(port) & trace->pulled_up_pins) {
            buffer_add(text,
                       "%s is never z, though other pins are: it is pulled up or driven high, and "
                       "the trace can't tell which\n",
                       port->name);
        }
        if (port_pins(port) & trace->drive_only_pins) {
            buffer_add(text, "%s is taken as the chip's drive alone, which no key pulls low\n",
                       port->name);
        }
    }
}

TraceRead trace_next(Trace *trace, Sample *sample, Error *error) {
    if (trace->info.sample_period && trace->ahead.count) {
        read_ahead(trace);
        spike_filter_settle(&trace->filter, &trace->ahead);
    }
    if (trace->ahead.count) {
        *sample = queue_take(&trace->ahead);
    } else if (!read_sample(trace, sample)) {
        if (trace->state == TRACE_ERROR) {
            *error = trace->failure;
        }
        return trace->state;
    }
    if (trace->info.shows_high_z) {
        const uint32_t released = pins_high(sample->pins) & trace->pulled_up_pins;
        sample->pins = (Pins){sample->pins.level & ~released, sample->pins.floating | released};
    } else {
        // Pins that do float must not earn a pass for those that the trace leaves in doubt.
        const uint32_t released = pins_z(sample->pins) & trace->chip->open_drain_pins;
        sample->pins = (Pins){sample->pins.level | released, sample->pins.floating & ~released};
    }
    return TRACE_SAMPLE;
}
