#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sources/random/dice.h"
#include "sources/trace/tests/recording.h"
#include "tests/chips.h"
#include "tests/unit.h"

enum {
    SAMPLES = 6000, // more than the look-ahead, and many buffers of text
    SEEDS = 12
};

static const char *blank(Dice *dice) {
    static const char *const blanks[] = {" ", "\n", "\r\n", "\t", " \n\n"};
    return blanks[dice_between(dice, 0, COUNT_OF(blanks) - 1)];
}

static void declare(const Chip *chip, uint32_t blasted, uint32_t ascending, Buffer *vcd) {
    buffer_add(vcd, "$timescale 10 ps $end $scope module tb $end $var reg 900 noise bus $end\n");
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        const unsigned low = port->low_index;
        const unsigned high = low + port->width - 1;
        for (unsigned i = 0; blasted >> port->bit & 1 && i < port->width; i++) {
            buffer_add(vcd, "$var wire 1 %u %s $end\n", port->bit + i,
                       pin_label(chip, port->bit + i).text);
        }
        if (!(blasted >> port->bit & 1)) {
            const bool up = ascending >> port->bit & 1;
            buffer_add(vcd, "$var wire %u %u %s [%u:%u] $end\n", port->width, port->bit, port->name,
                       up ? low : high, up ? high : low);
        }
    }
    buffer_add(vcd, "$upscope $end $enddefinitions $end\n");
}

// Random pins in a random dialect. Returns the pins that it has.
static uint32_t invent(Dice *dice, const Chip *chip, Sample *samples, size_t count, Buffer *vcd) {
    const uint32_t blasted = (uint32_t)dice_next(dice);
    const uint32_t ascending = (uint32_t)dice_next(dice);
    uint32_t present = 0;
    declare(chip, blasted, ascending, vcd);
    for (size_t n = 0; n < count; n++) {
        Sample *sample = &samples[n];
        sample->time = n ? samples[n - 1].time + dice_between(dice, 1, 1000) : 0;
        // por_n alternates, so that each sample is news.
        const uint64_t bits = dice_next(dice);
        sample->pins = (Pins){(uint32_t)bits << 1 | n % 2, (uint32_t)(bits >> 32) << 1};
        const int noise = (int)dice_between(dice, 1, 200);
        const char *space = blank(dice);
        buffer_add(vcd, "#%" PRIu64 "%sb%0*d%snoise ", sample->time * 100, space, noise, 1, space);
        for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
            present |= port_pins(port);
            for (unsigned i = 0; i < port->width; i++) {
                const unsigned bit =
                    port->bit + (ascending >> port->bit & 1 ? i : port->width - 1 - i);
                if (blasted >> port->bit & 1) {
                    buffer_add(vcd, "%c%u%s", pin_letter(sample->pins, bit), bit, blank(dice));
                } else {
                    buffer_add(vcd, "%s%c", i ? "" : "b", pin_letter(sample->pins, bit));
                }
            }
            if (!(blasted >> port->bit & 1)) {
                buffer_add(vcd, "%s%u%s", space, port->bit, blank(dice));
            }
        }
    }
    return present;
}

TEST(any_dialect_gives_the_same_samples) {
    Sample *samples = allocate(SAMPLES * sizeof *samples);
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Dice dice = {seed};
        const Chip *chip = all_chips[seed % 3];
        Buffer vcd = {0};
        Error error;
        const uint32_t present = invent(&dice, chip, samples, SAMPLES, &vcd);
        Trace *trace = trace_open(recording_file(vcd.text, vcd.length, ".vcd"),
                                  &(TraceSetup){.chip = chip}, &error);
        assert_non_null(trace);
        assert_int_equal(trace_info(trace).present, present);
        Sample sample;
        for (size_t n = 0; n < SAMPLES; n++) {
            assert_int_equal(trace_next(trace, &sample, &error), TRACE_SAMPLE);
            assert_int_equal(sample.time, samples[n].time);
            assert_int_equal(pins_differ(sample.pins, samples[n].pins) & present, 0);
            assert_int_equal(pins_x(sample.pins) | present, UINT32_MAX);
        }
        assert_int_equal(trace_next(trace, &sample, &error), TRACE_END);
        trace_close(trace);
        buffer_free(&vcd);
    }
    free(samples);
}

TEST(damage_is_read_or_refused_by_name) {
    unsigned refused = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        Dice dice = {seed};
        const Chip *chip = all_chips[seed % 3];
        Sample samples[4];
        Buffer vcd = {0};
        invent(&dice, chip, samples, COUNT_OF(samples), &vcd);
        const unsigned place = dice_between(&dice, 0, (unsigned)vcd.length - 1);
        vcd.text[place] = (char)dice_between(&dice, 0, 127);
        const Recording recording = read_recording(vcd.text, (Reading){.chip = chip});
        assert_non_null(memchr(":0123456789", recording.text[0], strlen(":0123456789")));
        refused += recording.text[0] == ':';
        buffer_free(&vcd);
    }
    assert_in_range(refused, 50, 450);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_dialect_gives_the_same_samples),
        cmocka_unit_test(damage_is_read_or_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
