// Which traces are captures, at what rate, and what the spike filter does to them.
#include <math.h>
#include <string.h>

#include "sources/trace/tests/recording.h"
#include "tests/chips.h"
#include "tests/unit.h"

#define PINS "$var wire 1 ! tx $end $var wire 1 \" clk $end $enddefinitions $end\n"
#define AT_1_MHZ "$comment Acquisition with 2/8 channels at 1 MHz $end $timescale 1 us $end " PINS
#define READ(vcd, ...) read_recording(vcd, (Reading){__VA_ARGS__})

// A square wave, as sampled at `hz` and written in whole nanoseconds.
static Recording read_sampled(const char *header, double hz) {
    Buffer vcd = {0};
    buffer_add(&vcd, "%s #0 0! 0\"", header);
    for (int edge = 1; edge <= 400; edge++) {
        buffer_add(&vcd, " #%.0f %d!", ceil(edge * 52.3137e-6 * hz) / hz * 1e9, edge % 2);
    }
    const Recording recording = READ(vcd.text, 0);
    buffer_free(&vcd);
    return recording;
}

TEST(an_unstated_rate_is_found) {
    static const double rates[] = {200e3, 1e6, 4e6, 6.25e6, 12e6, 16e6, 24e6, 50e6};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const Time period = (Time)ceil(1e9 / rates[i]);
        assert_int_equal(read_sampled("$version DSView $end " PINS, rates[i]).info.sample_period,
                         period);
        assert_int_equal(read_sampled(PINS, rates[i]).info.sample_period, period);
    }
    assert_non_null(strstr(read_sampled(PINS, 24e6).remarks, "its times fit 24 MHz"));
}

TEST(round_times_are_no_slow_capture) {
    const char *vcd = "$version DSView $end " PINS "#0 1! 1\" #100000 0! #200000 1! #300000";
    assert_string_equal(READ(vcd, 0).text,
                        "0 tx=1 clk=1, 100000 tx=0 clk=1, 200000 tx=1 clk=1, 300000 tx=1 clk=1");
}

TEST(a_simulators_dump_is_exact) {
    static const char *const headers[] = {
        "$version Icarus Verilog $end " PINS,
        "$var wire 8 # bus $end " PINS,
        "$var wire 1 # rx $end " PINS, // it stays X
        "$var wire 1 # por_n $end " PINS "1#",
    };
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        assert_int_equal(read_sampled(headers[i], 1e6).info.sample_period, 0);
    }
    const char *glitch = "$timescale 1 us $end " PINS "#0 1! 1\" #5 0! #6 1!";
    const Recording dump = READ(glitch, .spike_filter = "2");
    assert_string_equal(dump.text, "0 tx=1 clk=1, 5000 tx=0 clk=1, 6000 tx=1 clk=1");
    assert_non_null(strstr(dump.remarks, "--spike-filter leaves alone"));
    assert_non_null(strstr(READ(glitch, .sample_rate = "1MHz").warnings, "spike"));
}

// The levels of clk, a letter a sample, as they come out. A capital marks a spike's sample, and a
// closing ! that the pin is undersampled.
static void expect_filtered(const char *levels, const char *filter, const char *expected) {
    Buffer vcd = {0};
    buffer_add(&vcd, AT_1_MHZ "#0 1!");
    for (size_t i = 0; levels[i]; i++) {
        buffer_add(&vcd, " #%zu %d\"", i, levels[i] == 'h');
    }
    Error error;
    Trace *trace = trace_open(recording_file(vcd.text, vcd.length, ".vcd"),
                              &(TraceSetup){.chip = &chip_bc7591, .spike_filter = filter}, &error);
    const uint32_t clk = chip_bc7591.chain.clock_pin;
    char seen[80] = "";
    for (Sample sample; trace_next(trace, &sample, &error) == TRACE_SAMPLE;) {
        const size_t at = sample.time / MICROSECOND;
        memset(seen + at, sample.pins.level & clk ? 'h' : 'l', strlen(levels) - at);
        seen[at] = (char)(sample.spikes & clk ? seen[at] - 'a' + 'A' : seen[at]);
        seen[strlen(levels)] = sample.undersampled == clk ? '!' : '\0';
    }
    assert_string_equal(seen, expected);
    trace_close(trace);
    buffer_free(&vcd);
}

TEST(a_lone_sample_goes) {
    expect_filtered("lllhlllhhlll", NULL, "lllLlllhhlll");
    expect_filtered("hhhlhhhlhhh", NULL, "hhhHhhhHhhh");
    assert_string_equal(READ(AT_1_MHZ "#0 1! 1\" #50 0! #51 1! #90", 0).warnings,
                        "50000 spike: a spike of 1 us on tx is filtered out\n");
}

TEST(an_edge_beside_a_spike_moves_a_sample_at_most) {
    // The true edge is at sample 3 or 5.
    expect_filtered("lllhlhhhh", NULL, "lllLHhhhh");
    expect_filtered("lllhhlhhhh", NULL, "lllhhHhhhh");
}

TEST(a_train_stays_and_is_marked) {
    expect_filtered("llhlhlhlhlhll", NULL, "llhlhlhlhlhll!");
    expect_filtered("llhlllhlllhlllhlllhlllhlll", NULL, "llhlllhlllhlllhlllhlllhlll!");
    expect_filtered("llhllhhlhhllhllhhlhhlhhlhhll", "off", "llhllhhlhhllhllhhlhhlhhlhhll!");
    expect_filtered("llhhllhhllhhllhhll", NULL, "llhhllhhllhhllhhll");
    expect_filtered("lllhhllhhllhhllhhlll", "2", "lllhhllhhllhhllhhlll!");
}

TEST(the_width_is_the_users) {
    expect_filtered("llllhhllllhhhllll", "2", "llllLlllllhhhllll");
    expect_filtered("llllhhllllhhhllll", "2.5us", "llllLlllllhhhllll");
    expect_filtered("lllhlll", "off", "lllhlll");
    expect_filtered("lllhlll", "500ns", "lllhlll");
    Error error;
    assert_null(trace_open("-", &(TraceSetup){.spike_filter = "wide"}, &error));
    assert_non_null(strstr(error.text, "--spike-filter takes a number of samples"));
}

TEST(a_shared_wire_is_both_pins) {
    const char *vcd = "$version DSView $end $var wire 1 ! D0 $end $var wire 1 \" D1 $end "
                      "$enddefinitions $end #0 1! 1\" #5000 0! #6000 1!";
    const Chip *chip = &chip_bct72328s;
    const uint32_t data = port_pins(chip_port(chip, "din")) | port_pins(chip_port(chip, "dout"));
    const Recording joined = READ(vcd, .chip = chip, .map = "din=D0,dout=D0,clk=D1");
    assert_int_equal(joined.info.joined_pins, data);
    assert_string_equal(joined.warnings, "5000 spike: a spike of 1 us on din is filtered out\n");
    assert_int_equal(READ(vcd, .chip = chip, .map = "dio=D0").info.joined_pins, data);
    assert_int_equal(READ(vcd, .chip = chip, .map = "din=D0,dout=D1").info.joined_pins, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unstated_rate_is_found),
        cmocka_unit_test(round_times_are_no_slow_capture),
        cmocka_unit_test(a_simulators_dump_is_exact),
        cmocka_unit_test(a_lone_sample_goes),
        cmocka_unit_test(an_edge_beside_a_spike_moves_a_sample_at_most),
        cmocka_unit_test(a_train_stays_and_is_marked),
        cmocka_unit_test(the_width_is_the_users),
        cmocka_unit_test(a_shared_wire_is_both_pins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
