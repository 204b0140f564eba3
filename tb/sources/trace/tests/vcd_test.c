#include <stdlib.h>
#include <string.h>

#include "sources/trace/tests/recording.h"
#include "tests/chips.h"
#include "tests/unit.h"

#define END "$enddefinitions $end\n"
#define RX "$var wire 1 ! rx $end\n"
#define TX "$var wire 1 \" tx $end\n"
#define DIG "$var wire 8 # dig [7:0] $end\n"
#define READ(vcd) read_recording(vcd, (Reading){0})
#define EXPECT(vcd, expected) assert_string_equal(READ(vcd).text, expected)

TEST(times_follow_the_timescale) {
    EXPECT("$timescale\n 10 us\n$end"
           " " RX END "#0 1! #3 0! #7",
           "0 rx=1, 30000 rx=0, 70000 rx=0");
    EXPECT("$timescale 1s $end " RX END "#2 1!", "2000000000 rx=1");
    EXPECT("$timescale 1 fs $end " RX END "#18000000000000000000 1!", "18000000000000 rx=1");
    EXPECT("$timescale 1us $end " RX END "#0 1! #3.2 0! #6.0 1!", "0 rx=1, 3200 rx=0, 6000 rx=1");
    const Recording bare = READ(RX END "1! #4 0!");
    assert_string_equal(bare.text, "0 rx=1, 4 rx=0");
    assert_non_null(strstr(bare.remarks, "1 ns is assumed"));
}

TEST(times_may_be_negative_or_have_exponents) {
    const Recording early =
        READ("$timescale 1us $end " RX END "$dumpvars 1! $end #-7 #-2 0! #3 1!");
    assert_string_equal(early.text, "0 rx=1, 5000 rx=0, 10000 rx=1");
    assert_non_null(strstr(early.remarks, "which is its -0.000007000 s"));
    EXPECT(RX END "#0e0 1! #1.041667e+06 0! #2E6 1! # +3000000",
           "0 rx=1, 1041667 rx=0, 2000000 rx=1, 3000000 rx=1");
    EXPECT("$timescale 1 s $end " RX END "#-1e-3 1! #4.2e-8 0!", "0 rx=1, 1000042 rx=0");
    EXPECT("$timescale 1e-6 s $end " RX END "#2 1!", "2000 rx=1");
}

TEST(spaces_may_be_missing_and_values_prefixed) {
    EXPECT("$timescale 1us$end $scope module a$end $var wire 1! rx$end $var reg 8# dig [7:0] $end "
           "$upscope$end $enddefinitions$end #1 b0b1 ! b0b101 #",
           "1000 rx=1 dig=00000101");
}

TEST(close_changes_stay_apart) {
    EXPECT("$timescale 1ps $end " RX END "#0 1! #1100 0! #1200 1! #1500 0!",
           "0 rx=1, 1 rx=0, 1 rx=1, 2 rx=0");
    EXPECT(RX TX END "#0 1! 1\" #5 0! #5 0\" 1! #6 1! #7", "0 rx=1 tx=1, 5 rx=1 tx=0, 7 rx=1 tx=0");
}

TEST(resolution_is_the_tick_or_the_sample_period) {
    assert_int_equal(READ("$timescale 1ps $end " RX END "1!").info.resolution, 1);
    assert_int_equal(READ("$timescale 1us $end " RX END "1!").info.resolution, 1000);
#define SIGROK(rate, tick)                                                                         \
    "META samplerate: 1\n$comment Acquisition with 1/8 channels at " rate " $end $timescale " tick \
    " $end " RX END "1!"
    assert_int_equal(READ(SIGROK("625 kHz", "100 ns")).info.resolution, 1600);
    assert_int_equal(READ(SIGROK("24 MHz", "100 ps")).info.resolution, 42 + 1);
}

TEST(short_vectors_are_extended) {
    EXPECT(DIG END "#0 b1 # #1 bz0 # #2 bX1 # #3 B011 #",
           "0 dig=00000001, 1 dig=zzzzzzz0, 2 dig=xxxxxxx1, 3 dig=00000011");
}

TEST(vhdl_letters_are_levels) {
    EXPECT(RX DIG END "#0 U! bUWX-HLZ1 # #1 H! #2 l!",
           "0 rx=x dig=xxxxz0z1, 1 rx=1 dig=xxxxz0z1, 2 rx=0 dig=xxxxz0z1");
}

TEST(the_rest_is_passed_over) {
    EXPECT(
        "\xEF\xBB\xBF$date today $end\r\n$attrbegin misc 02 E 1024 $end\r\n$scope module $end\r\n"
        "$var real 64 $ level $end $var string 0 #1 name $end\r\n"
        "$var wire 1 longer_code_1 rx $end $var wire 1 longer_code_2 other $end\r\n"
        "$upscope $end\r\n" END "#0\r\n$dumpvars r1.5e3 $ sidle #1 1longer_code_1 $end\r\n"
        "$comment #9 0longer_code_1 $end #2 0longer_code_2 s #1 #3 0 longer_code_1",
        "0 rx=1, 3 rx=0");
}

TEST(dumpoff_bounds_the_recording) {
    EXPECT(RX END "#0 1! $dumpoff x! $end #5 $dumpon 0! $end #6 1! #8 $dumpoff x! $end #20",
           "5 rx=0, 6 rx=1, 8 rx=1");
    const char *gap = RX END "#0 1!\n#2 $dumpoff x! $end\n#5 $dumpon 0! $end";
    assert_non_null(strstr(READ(gap).text, ":5: nothing was dumped since $dumpoff"));
    assert_string_equal(read_recording(gap, (Reading){.map = "rx=rx", .mapped_only = true}).text,
                        "0 rx=1, 2 rx=x, 5 rx=0");
}

TEST(faults_are_located) {
    static const char *const cases[][2] = {
        {"", ":1: the file is empty"},
        {"$date $end", ":1: the file ends inside the declarations; is it cut short?"},
        {"time,rx\n", ":1: expected a VCD declaration such as $var, not 'time,rx'; the name of a "
                      "CSV must end with .csv"},
        {RX "$var wire 1", ":2: the file ends inside $var; is it cut short?"},
        {"$var wire one ! rx $end", ":1: $var takes a type, a width, a code and a name, then $end"},
        {"$timescale 1 day $end", ":1: '1 day' is not a timescale, such as 1 ns"},
        {"$upscope $end", ":1: $upscope with no scope open"},
        {RX END, ":2: the file ends before any pin has a value"},
        {RX END "#5 1!\n#4", ":4: time goes backward, from #5 to '#4'"},
        {RX END "#1x", ":3: '#1x' is not a time"},
        {RX END "#0 #-1", ":3: time goes backward, from #0 to '#-1'"},
        {RX END "#-5 #-6", ":3: time goes backward, from #-5 to '#-6'"},
        {RX END "#1.04e+09 1! #1.04e+09 0!", ":3: the time '#1.04e+09' comes twice: it is rounded "
                                             "too far to judge or play; write all its digits"},
        {RX END "#18446744073709551617", ":3: the time '#18446744073709551617' is too large"},
        {"$timescale 1s $end " RX END "#20000000000", ":3: the time '#20000000000' is too large"},
        {RX END "1!\n1?", ":4: no variable has the code '?'"},
        {RX END "2!", ":3: '2!' is neither a time nor a value"},
        {RX END "b10 !", ":3: '10' is no value for the 1-bit 'rx'"},
        {DIG END "b12 #", ":3: '12' is no value for the 8-bit 'dig'"},
        {DIG END "b1 #\nb10", ":4: the file ends inside a value change; is it cut short?"},
        {RX END "$dumpvars\n1!\n", ":4: the file ends inside a list of values; is it cut short?"},
        {RX END "1!\n" RX, ":4: '$var' comes after $enddefinitions"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        EXPECT(cases[i][0], cases[i][1]);
    }
}

TEST(limits_are_refused) {
    char *word = format_string(RX END "1!\nb%02000000d !", 0);
    EXPECT(word, ":3: a word is longer than 1 MiB");
    free(word);
    Buffer deep = {0};
    for (int i = 0; i < 257; i++) {
        buffer_add(&deep, "$scope module a $end\n");
    }
    EXPECT(deep.text, ":257: scopes nest more than 256 deep");
    buffer_free(&deep);
}

TEST(high_z_is_shown_only_if_a_one_must_be_a_drive) {
    assert_false(READ(TX DIG END "1\" b11111111 #").info.shows_high_z);
    assert_false(READ(RX TX END "z! 1\"").info.shows_high_z);
    assert_true(READ(TX DIG END "x\" bx # #9 z\" bz #").info.shows_high_z);
    assert_true(READ(TX END "H\"").info.shows_high_z);
    assert_true(READ(TX "$var reg 96 k bcsim_keys $end " END "1\" b0 k").info.shows_high_z);

    const Recording mixed = READ(TX DIG END "1\" bz #");
    assert_false(mixed.info.shows_high_z);
    assert_non_null(strstr(mixed.remarks, "tx is never z"));

    // dig is surely at fault, and tx mustn't get the blame.
    const Recording faulty = READ(TX DIG END "1\" bz1 #");
    assert_true(faulty.info.shows_high_z);
    assert_string_equal(faulty.text, "0 tx=z dig=zzzzzzz1");

    const Recording rows = read_recording(TX "$var wire 6 # dig $end " END "z\" b111110 #",
                                          (Reading){.chip = &chip_bc7595});
    assert_true(rows.info.shows_high_z);
    assert_string_equal(rows.text, "0 tx=z dig=zzzzz0");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_follow_the_timescale),
        cmocka_unit_test(times_may_be_negative_or_have_exponents),
        cmocka_unit_test(spaces_may_be_missing_and_values_prefixed),
        cmocka_unit_test(close_changes_stay_apart),
        cmocka_unit_test(resolution_is_the_tick_or_the_sample_period),
        cmocka_unit_test(short_vectors_are_extended),
        cmocka_unit_test(vhdl_letters_are_levels),
        cmocka_unit_test(the_rest_is_passed_over),
        cmocka_unit_test(dumpoff_bounds_the_recording),
        cmocka_unit_test(faults_are_located),
        cmocka_unit_test(limits_are_refused),
        cmocka_unit_test(high_z_is_shown_only_if_a_one_must_be_a_drive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
