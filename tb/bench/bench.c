#include "bench/bench.h"

#include <stdio.h>

#include "bench/model_device.h"
#include "core/osc.h"

enum {
    // A slow simulator still comes back often enough to show that it isn't hanging.
    EDGES_BETWEEN_HEARTBEATS = 1 << 13,
    MOST_SETTLING_ROUNDS = 16,
};

static const Error oscillation = {
    "its outputs and the key rows oscillate: there is a combinational loop through the keys"};

StreamInfo bench_stream(const Chip *chip) {
    return (StreamInfo){.present = chip->input_pins | chip->output_pins,
                        .has_keys = true,
                        .shows_high_z = true,
                        .shows_drive = true};
}

static bool lives(Bench *bench, const Device *device, bool alive) {
    if (!alive) {
        bench->failure = &device->failure;
        bench->cannot_judge = device->cannot_judge;
        bench->stopped = true;
    }
    return alive;
}

static Sample with_outputs(const Bench *bench, Pins outputs) {
    Sample sample = bench->now;
    sample.pins = (Pins){outputs.level | bench->inputs, outputs.floating};
    return sample;
}

static void record_mismatch(Bench *bench, bool after_input) {
    const BenchSetup *setup = &bench->setup;
    Mismatch *mismatch = &bench->mismatch;
    bench->mismatched = true;
    *mismatch = (Mismatch){.expected = with_outputs(bench, setup->expected->outputs),
                           .actual = bench->now,
                           .edges = setup->expected->edges,
                           .after_input = after_input};
    if (setup->explainer) {
        Buffer text = {0};
        model_device_explain(setup->explainer, &text);
        snprintf(mismatch->doing, sizeof mismatch->doing, "%s", text.text);
        buffer_free(&text);
    }
    if (bench->stop_at - bench->now.time > setup->linger) {
        bench->stop_at = bench->now.time + setup->linger;
    }
    bench->stopped = bench->now.time >= bench->stop_at;
}

static inline void emit(Bench *bench, Pins outputs, bool after_input) {
    const BenchSetup *setup = &bench->setup;
    const Device *expected = setup->expected;
    bench->now.pins = (Pins){outputs.level | bench->inputs, outputs.floating};
    if (expected && pins_differ(expected->outputs, outputs) && expected->edges &&
        !bench->mismatched) {
        record_mismatch(bench, after_input);
    }
    if (setup->checker) {
        setup->chip->checker->sample(setup->checker, &bench->now);
    }
    if (setup->tap.sample) {
        const Sample other = with_outputs(bench, expected ? expected->outputs : outputs);
        setup->tap.sample(setup->tap.context, &other, &bench->now);
    }
}

static void apply_inputs(Bench *bench, uint32_t inputs) {
    Device *actual = bench->setup.actual;
    Device *expected = bench->setup.expected;
    bench->inputs = inputs;
    if (lives(bench, actual, actual->drive(actual, bench->now.time, inputs))) {
        if (expected) {
            expected->drive(expected, bench->now.time, inputs);
        }
        keypad_follow(&bench->keypad, actual->outputs);
        emit(bench, actual->outputs, true);
    }
}

static void report_contention(Bench *bench) {
    const Listener *listener = &bench->setup.listener;
    char text[160];
    snprintf(
        text, sizeof text,
        "contention: key row %d is pulled both ways through keys with no diode, and reads high",
        __builtin_ctz(bench->keypad.contended_rows));
    const Sample *now = &bench->now;
    bench->contention_reported = true;
    if (listener->hear) {
        listener->hear(listener->context, &(Event){.kind = EVENT_WARNING,
                                                   .start = now->time,
                                                   .time = now->time,
                                                   .line = now->line,
                                                   .text = text,
                                                   .topic = "contention"});
    }
}

static void settle_rows(Bench *bench) {
    const BenchSetup *setup = &bench->setup;
    for (int round = 0; !bench->stopped && !setup->open_loop; round++) {
        const uint32_t inputs = (bench->inputs & setup->chip->host_pins) |
                                keypad_rows(&bench->keypad, setup->actual->outputs);
        if (bench->keypad.contended_rows && !bench->contention_reported) {
            report_contention(bench);
        }
        if (inputs == bench->inputs) {
            return;
        }
        if (round == MOST_SETTLING_ROUNDS) {
            bench->failure = &oscillation;
            bench->stopped = true;
            return;
        }
        apply_inputs(bench, inputs);
    }
}

void bench_begin(Bench *bench, const BenchSetup *setup) {
    *bench = (Bench){.setup = *setup,
                     .inputs = setup->chip->idle_inputs & ~BC_POR_N,
                     .keypad = {.chip = setup->chip},
                     .stop_at = TIME_NEVER};
    emit(bench, setup->actual->outputs, true);
}

// A change can be reported late, by a simulator with delays, but time never goes back.
static inline void move_to_edge(Bench *bench, uint64_t edge) {
    const Time time = osc_edge_time(bench->setup.clock_hz, edge);
    bench->now.time = time > bench->now.time ? time : bench->now.time;
}

// Brings `expected` up to `actual`, whose outputs were `before` until its last edge. Returns
// whether the last edge changed the outputs of `expected`.
static inline bool catch_up(Bench *bench, Pins before, Time until) {
    Device *expected = bench->setup.expected;
    const uint64_t edges = bench->setup.actual->edges;
    while (expected->edges < edges && !bench->stopped) {
        const Pins earlier = expected->outputs;
        expected->run(expected, edges, until);
        if (expected->edges == edges) {
            return pins_differ(earlier, expected->outputs);
        }
        move_to_edge(bench, expected->edges);
        emit(bench, before, false);
    }
    return false;
}

static inline void run_to_change(Bench *bench, uint64_t last_edge, Time until) {
    Device *actual = bench->setup.actual;
    const Pins before = actual->outputs;
    const bool first_edge = actual->edges == 0;
    if (!lives(bench, actual, actual->run(actual, last_edge, until))) {
        move_to_edge(bench, actual->edges);
        return;
    }
    const bool expected_moved = bench->setup.expected && catch_up(bench, before, until);
    const bool moved = pins_differ(before, actual->outputs);
    if ((moved || expected_moved || first_edge) && !bench->stopped) {
        move_to_edge(bench, actual->edges);
        bench->outputs_moved |= moved && bench->inputs & BC_POR_N;
        keypad_follow(&bench->keypad, actual->outputs);
        emit(bench, actual->outputs, false);
        if (bench->keypad.any_closed) {
            settle_rows(bench);
        }
    }
}

// Runs to `until`, or less far if that is a long way or a mismatch brings the stop forward.
static void advance_one_stretch(Bench *bench, Time until) {
    const BenchSetup *setup = &bench->setup;
    const Device *actual = setup->actual;
    const Time stop_at = bench->stop_at;
    uint64_t last_edge = osc_edges_by(setup->clock_hz, until);
    // The first edge gets a sample in any case: from it on, outputs are compared.
    const uint64_t stride = actual->edges ? EDGES_BETWEEN_HEARTBEATS : 1;
    if (last_edge > actual->edges + stride && (setup->heartbeat || !actual->edges)) {
        last_edge = actual->edges + stride;
        until = osc_edge_time(setup->clock_hz, last_edge);
    }
    while (actual->edges < last_edge) {
        run_to_change(bench, last_edge, until);
        if (bench->stopped || bench->stop_at != stop_at) {
            return;
        }
    }
    bench->now.time = until;
}

static void look_for_failure(Bench *bench) {
    const BenchSetup *setup = &bench->setup;
    bench->next_look = bench->now.time + MILLISECOND;
    for (size_t rule = 0; rule < setup->chip->checker->rule_count; rule++) {
        bench->stopped |= setup->checker->results[rule].failures > 0;
    }
}

void bench_advance(Bench *bench, Time until) {
    while (!bench->stopped && bench->now.time < until) {
        advance_one_stretch(bench, until < bench->stop_at ? until : bench->stop_at);
        bench->stopped |= bench->now.time >= bench->stop_at;
        if (bench->setup.stops_at_failure && bench->now.time >= bench->next_look) {
            look_for_failure(bench);
        }
        if (bench->setup.heartbeat) {
            *bench->setup.heartbeat = bench->now.time;
        }
    }
}

void bench_drive(Bench *bench, uint32_t pins, uint32_t levels) {
    const uint32_t inputs = (bench->inputs & ~pins) | (levels & pins);
    const uint32_t clock = bench->setup.chip->serial_clock_pin;
    const uint32_t steps[] = {(inputs & ~clock) | (bench->inputs & clock), inputs};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        if (steps[i] != bench->inputs && !bench->stopped) {
            apply_inputs(bench, steps[i]);
        }
    }
    if (bench->keypad.any_closed) {
        settle_rows(bench);
    }
}

void bench_set_keys(Bench *bench, KeySet closed, KeySet diodes) {
    keypad_set(&bench->keypad, closed, diodes);
    if (!keys_equal(bench->now.keys, bench->keypad.seen)) {
        bench->now.keys = bench->keypad.seen;
        bench_flush(bench);
    }
    settle_rows(bench);
}

void bench_flush(Bench *bench) {
    if (!bench->stopped) {
        emit(bench, bench->setup.actual->outputs, true);
    }
}

void bench_finish(Bench *bench) {
    const BenchSetup *setup = &bench->setup;
    Device *actual = setup->actual;
    bench_flush(bench);
    if (!bench->stopped && actual->finish) {
        lives(bench, actual, actual->finish(actual, bench->now.time));
    }
    if (!bench->stopped && setup->checker) {
        setup->chip->checker->finish(setup->checker);
    }
}

static void drive_wires(void *bench, uint32_t pins, uint32_t levels) {
    bench_drive(bench, pins, levels);
}

static void advance_wires(void *bench, Time until) {
    bench_advance(bench, until);
}

static void hear_wires(void *context, const Event *event) {
    const Bench *bench = context;
    const Listener *listener = &bench->setup.listener;
    Event placed = *event;
    placed.line = bench->now.line;
    if (listener->hear) {
        listener->hear(listener->context, &placed);
    }
}

Wires bench_wires(Bench *bench) {
    const BenchSetup *setup = &bench->setup;
    return (Wires){drive_wires,
                   advance_wires,
                   bench,
                   {hear_wires, bench},
                   setup->reset_time ? setup->reset_time : power_on_reset_time(setup->clock_hz)};
}
