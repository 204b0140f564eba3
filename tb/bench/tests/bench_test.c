// Lockstep against a device that is the model, but for one pin over a span of edges.
#include <stdlib.h>

#include "bench/bench.h"
#include "bench/model_device.h"
#include "core/osc.h"
#include "tests/chips.h"
#include "tests/unit.h"

typedef struct {
    Device device;
    Device *model;
    uint64_t from;
    uint64_t to;
    Pins flip;
} Faulty;

static void show_outputs(Faulty *self) {
    const bool wrong = self->model->edges >= self->from && self->model->edges < self->to;
    self->device.edges = self->model->edges;
    self->device.outputs.level = self->model->outputs.level ^ (wrong ? self->flip.level : 0);
    self->device.outputs.floating =
        self->model->outputs.floating ^ (wrong ? self->flip.floating : 0);
}

static bool run(Device *device, uint64_t last_edge, Time until) {
    Faulty *self = (Faulty *)device;
    const uint64_t turn = device->edges < self->from ? self->from
                          : device->edges < self->to ? self->to
                                                     : UINT64_MAX;
    self->model->run(self->model, turn < last_edge ? turn : last_edge, until);
    show_outputs(self);
    return true;
}

static bool drive(Device *device, Time now, uint32_t inputs) {
    Faulty *self = (Faulty *)device;
    self->model->drive(self->model, now, inputs);
    show_outputs(self);
    return true;
}

// Returns the edge of the mismatch, or 0.
static uint64_t first_mismatch(const Chip *chip, Pins flip, uint64_t from, uint64_t to) {
    Faulty faulty = {
        {.run = run, .drive = drive}, model_device_open(chip, chip->reference_hz), from, to, flip};
    show_outputs(&faulty);
    Device *model = model_device_open(chip, chip->reference_hz);
    Bench *bench = allocate(sizeof *bench);
    bench_begin(bench, &(BenchSetup){.chip = chip,
                                     .clock_hz = chip->reference_hz,
                                     .actual = &faulty.device,
                                     .expected = model});
    bench_advance(bench, 20 * MICROSECOND);
    bench_drive(bench, BC_POR_N, BC_POR_N);
    bench_advance(bench, 320 * MILLISECOND);
    const uint64_t edge = bench->mismatched ? bench->mismatch.edges : 0;
    if (edge) {
        assert_int_equal(bench->mismatch.actual.time, osc_edge_time(chip->reference_hz, edge));
        assert_int_equal(pins_differ(bench->mismatch.actual.pins, bench->mismatch.expected.pins),
                         flip.level | flip.floating);
    }
    assert_int_equal(bench->now.time, edge ? bench->mismatch.actual.time : 320 * MILLISECOND);
    Error error;
    model->close(model, &error);
    faulty.model->close(faulty.model, &error);
    free(bench);
    return edge;
}

TEST(equal_devices_agree) {
    for (const Chip *const *chip = all_chips; *chip; chip++) {
        assert_int_equal(first_mismatch(*chip, (Pins){0}, 0, 0), 0);
    }
}

TEST(half_a_cycle_of_any_wrong_state_on_any_pin_is_caught) {
    for (const Chip *const *chip = all_chips; *chip; chip++) {
        const uint64_t busy = osc_edges_by((*chip)->reference_hz, 300100 * MICROSECOND);
        for (uint32_t pins = (*chip)->output_pins; pins; pins &= pins - 1) {
            const uint32_t pin = pins & -pins;
            const uint64_t edge = busy + (unsigned)__builtin_ctz(pin);
            assert_int_equal(first_mismatch(*chip, (Pins){pin, 0}, edge, edge + 1), edge);
            assert_int_equal(first_mismatch(*chip, (Pins){0, pin}, edge, edge + 1), edge);
            assert_int_equal(first_mismatch(*chip, (Pins){pin, pin}, edge, edge + 1), edge);
        }
    }
}

TEST(outputs_count_from_the_first_edge) {
    const Pins tx = {1u << 8, 1u << 8};
    assert_int_equal(first_mismatch(&chip_bc7591, tx, 0, 1), 0);
    assert_int_equal(first_mismatch(&chip_bc7591, tx, 0, UINT64_MAX), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_devices_agree),
        cmocka_unit_test(half_a_cycle_of_any_wrong_state_on_any_pin_is_caught),
        cmocka_unit_test(outputs_count_from_the_first_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
