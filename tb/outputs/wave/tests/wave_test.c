#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bc7591.h"
#include "outputs/wave/wave.h"
#include "sources/trace/pin_names.h"
#include "sources/trace/source.h"
#include "tests/chips.h"
#include "tests/unit.h"
#include "util/output_file.h"
#include "util/paths.h"

static const Sample idle = {.pins = {BC7591_POR_N | BC7591_RX | BC7591_R, BC7591_TX | BC7591_DIG}};
static const WaveSetup both = {&chip_bc7591, 1000000, .has_model = true, .has_dut = true,
                               .compares = true};
static Error error;

static void add_value(const VcdChange *change, bool is_text, Buffer *text) {
    const VcdWord value = change->value;
    if (!is_text || change->type != VCD_BITS || *value.text == 'z') {
        buffer_add(text, "%.*s", (int)value.length, value.text);
        return;
    }
    for (size_t i = 0; i < value.length; i += 8) {
        buffer_add(text, "%c", (int)strtol(format_label("%.8s", value.text + i).text, NULL, 2));
    }
}

// `expected` is every change of a variable: "0=1 5=0".
static void expect_track(const char *path, const char *name, const char *expected) {
    TraceSource source;
    Vcd vcd;
    assert_true(source_open(&source, path, &error));
    assert_true(vcd_start(&vcd, source.descriptor, path, &error));
    bool is_text = false;
    for (size_t i = 0; i < vcd.variable_count; i++) {
        char *full = variable_path(&vcd, &vcd.variables[i]);
        if (strcmp(full, name) == 0) {
            vcd.marks[vcd.variables[i].signal] = 1;
            is_text = vcd.variables[i].width >= 64;
        }
        free(full);
    }
    Buffer text = {0};
    buffer_add(&text, "%s", "");
    VcdChange change;
    VcdRead read = VCD_END;
    while ((read = vcd_next(&vcd, &change, &error)) == VCD_CHANGE) {
        buffer_add(&text, "%s%llu=", text.length ? " " : "", (unsigned long long)vcd_time(&vcd));
        add_value(&change, is_text, &text);
    }
    assert_int_equal(read, VCD_END);
    assert_string_equal(text.text, expected);
    buffer_free(&text);
    vcd_free(&vcd);
    source_close(&source);
}

static Wave *open_wave(const char *path, const WaveSetup *setup) {
    Wave *wave = wave_open(path, setup, &error);
    assert_non_null(wave);
    wave_sample(wave, &idle, &idle);
    return wave;
}

static void put(Wave *wave, Time time, uint32_t flipped, uint32_t flipped_in_dut) {
    Sample model = idle;
    model.time = time;
    model.pins.level ^= flipped;
    Sample dut = model;
    dut.pins.level ^= flipped_in_dut;
    wave_sample(wave, &model, &dut);
}

TEST(only_a_lasting_difference_is_a_mismatch) {
    Wave *wave = open_wave("a.vcd", &both);
    put(wave, 510, 0, BC7591_DAT);
    put(wave, 510, 0, 0);
    put(wave, 520, 0, BC7591_DAT | 1u << (BC7591_DIG_SHIFT + 3));
    put(wave, 530, 0, 0);
    assert_true(wave_commit(wave, TIME_NEVER, &error));
    expect_track("a.vcd", "bench.mismatch", "0=0 520=1 530=0");
    expect_track("a.vcd", "bench.differing", "0=z 520=dig[3] dat 530=z");
    expect_track("a.vcd", "model.dig", "0=zzzzzzzz");
    expect_track("a.vcd", "dut.dig", "0=zzzzzzzz 520=zzzzxzzz 530=zzzzzzzz");
    expect_track("a.vcd", "bench.tx_line", "0=1");
}

TEST(outputs_are_compared_from_the_first_clock_edge) {
    Wave *wave = open_wave("a.vcd", &both);
    put(wave, 0, 0, BC7591_DAT);
    put(wave, 500, 0, BC7591_DAT);
    assert_true(wave_commit(wave, TIME_NEVER, &error));
    expect_track("a.vcd", "bench.mismatch", "0=0 500=1");
}

TEST(the_shift_word_takes_dat_on_rising_clk) {
    Wave *wave = open_wave("a.vcd", &both);
    put(wave, 1, BC7591_DAT, 0);
    put(wave, 2, BC7591_DAT | BC7591_CLK, 0);
    put(wave, 3, 0, 0);
    put(wave, 4, BC7591_CLK, 0);
    assert_true(wave_commit(wave, TIME_NEVER, &error));
    expect_track("a.vcd", "dut.decoded.shift_word",
                 "0=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx 2=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx1 "
                 "4=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx10");
}

TEST(osc_and_inner_signals_join_a_late_start) {
    assert_true(write_whole_file(
        "inner.vcd",
        "$timescale 1ps $end $scope module top $end $var wire 1 w wrapping $end $scope module dut "
        "$end "
        "$scope module a $end $var reg 4 ! n [3:0] $end "
        "$upscope $end $scope module b $end $var real 64 \" v $end $upscope $end $upscope $end "
        "$upscope $end $enddefinitions $end #0 1w b1 ! r0.5 \" #1600000 b10 ! #9000000 b11 ! b1",
        &error));
    WaveSetup setup = both;
    setup.has_osc = true;
    setup.inner_wave_path = "inner.vcd";
    Wave *wave = wave_open("a.vcd", &setup, &error);
    put(wave, 700, 0, 0);
    put(wave, 2100, 0, 0);
    assert_true(wave_commit(wave, TIME_NEVER, &error));
    expect_track("a.vcd", "dut.osc", "700=1 1000=0 1500=1 2000=0");
    expect_track("a.vcd", "dut.inner.a.n", "700=1 1600=10");
    expect_track("a.vcd", "dut.inner.b.v", "700=0.5");
}

TEST(a_failed_wave_leaves_the_old_file) {
    assert_true(
        write_whole_file("a.vcd", "$var wire 1 ! old $end $enddefinitions $end 1!", &error));
    wave_discard(open_wave("a.vcd", &both));
    WaveSetup setup = both;
    setup.inner_wave_path = "absent.vcd";
    setup.save_path = "a.gtkw";
    assert_false(wave_commit(open_wave("a.vcd", &setup), TIME_NEVER, &error));
    expect_track("a.vcd", "old", "0=1");
    assert_int_not_equal(access("a.gtkw", F_OK), 0);
    assert_null(wave_open("a.txt", &both, &error));
}

static int enter_scratch_folder(void **unused) {
    (void)unused;
    char *folder = scratch_folder(&error);
    const int status = folder ? chdir(folder) : -1;
    free(folder);
    return status;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_lasting_difference_is_a_mismatch),
        cmocka_unit_test(outputs_are_compared_from_the_first_clock_edge),
        cmocka_unit_test(the_shift_word_takes_dat_on_rising_clk),
        cmocka_unit_test(osc_and_inner_signals_join_a_late_start),
        cmocka_unit_test(a_failed_wave_leaves_the_old_file),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, NULL);
}
