#include <stdlib.h>
#include <string.h>

#include "sources/random/dice.h"
#include "sources/random/random_scenario.h"
#include "sources/scenario/scenario.h"
#include "tests/chips.h"
#include "tests/unit.h"

static bool check(const char *text, Time *length, Error *error) {
    ScenarioSetup setup;
    return scenario_check(
        &(ScenarioSource){
            .chips = all_chips, .path = "s.scn", .text = text, .length = strlen(text)},
        &setup, length, error);
}

static Time length_of(const char *text) {
    Error error;
    Time length = 0;
    if (!check(text, &length, &error)) {
        fail_msg("%s", error.text);
    }
    return length;
}

static void assert_bytes(const char *chip, const char *line, const char *bytes, size_t count) {
    char *text = format_string("chip %s\n%s", chip, line);
    ScenarioReader reader;
    Statement statement;
    Error error;
    assert_true(
        reader_open(&reader,
                    &(ScenarioSource){
                        .chips = all_chips, .path = "s.scn", .text = text, .length = strlen(text)},
                    &error));
    assert_int_equal(reader_next(&reader, &statement, &error), TEXT_LINE);
    assert_int_equal(statement.value_count, count);
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(statement.values[i], (uint8_t)bytes[i]);
    }
    statement_free(&statement);
    reader_close(&reader);
    free(text);
}

#define ASSERT_BYTES(chip, line, bytes) assert_bytes(chip, line, bytes, sizeof(bytes) - 1)

TEST(commands_by_name_give_the_datasheets_bytes) {
    ASSERT_BYTES("bc7591", "decode_wt 1F 9", "\x9F\x09");
    ASSERT_BYTES("bc7591", "SHIFT_L_WT 1 AA", "\x61\xAA");
    ASSERT_BYTES("bc7591", "ROTATE_L", "\x60\x00");
    ASSERT_BYTES("bc7595", "RESET", "\xFF\x5A");
    ASSERT_BYTES("bct72328s", "DISPLAY_CONTROL F", "\x8F");
    ASSERT_BYTES("bct72328s", "ADDRESS 2 3F 06", "\xC2\x3F\x06");
}

TEST(lists_have_ranges_and_repeats) {
    ASSERT_BYTES("bc7591", "SEND 0x80, 0x0a,3..1 FF*2 4..5*2",
                 "\x80\x0A\x03\x02\x01\xFF\xFF\x04\x05\x04\x05");
}

TEST(statements_take_their_time) {
    assert_int_equal(length_of("chip bc7591\nrepeat 3\nrepeat 2\nwait 1 ms\nend\nend"),
                     6 * MILLISECOND);
    assert_int_equal(length_of("chip bc7591\nbaud 10000\ngap 1ms\nsend 0 1"), 4 * MILLISECOND);
    assert_int_equal(length_of("chip bc7591\nbaud -50%\nsend 0"), 2083333);
    assert_int_equal(length_of("chip bct72328s\nwait 0.5 frames"), 2048 * MICROSECOND);
    // Lead, 7.5 clocks, lag and gap.
    assert_int_equal(length_of("chip bct72328s\nwait 1ms\ntiming limits\nsend 40"),
                     MILLISECOND + 20 + 7500 + 20 + 1000);
}

TEST(bad_input_is_refused_with_line_and_cause) {
    static const char *const cases[][2] = {
        {"", "s.scn:1: the scenario has nothing to run"},
        {"wait 1ms", "s.scn:1: a scenario starts with 'chip NAME'"},
        {"chip bc7592", "s.scn:1: unknown chip 'bc7592'"},
        {"chip bc7591\nwait 330", "s.scn:2: the time '330' has no unit"},
        {"chip bc7591\nwait 1,5ms", "s.scn:2: '1' and '5ms' are two numbers"},
        {"chip bc7591\nwait 1ms 2ms", "s.scn:2: '2ms' is one word too many"},
        {"chip bc7591\n\nsend 100", "s.scn:3: '100' is out of range for a byte"},
        {"chip bc7591\nsend 100000000000000001", "is out of range for a byte"},
        {"chip bc7591\nsend 3G", "'3G' is not a byte"},
        {"chip bc7591\nsend", "'send' needs a byte"},
        {"chip bc7591\nsend 0*4096 1", "4096 values at most"},
        {"chip bc7591\nsned 00", "unknown statement 'sned'; did you mean 'send'?"},
        {"chip bc7591\nexpect led 0 0", "did you mean 'leds'?"},
        {"chip bc7591\nexpect dout 00", "not 'dout'"},
        {"chip bc7591\nexpect leds 1F 0 0", "go past 1F"},
        {"chip bc7591\nexpect leds 3 --", "needs a value"},
        {"chip bc7591\npress 96", "has no key 96"},
        {"chip bc7591\npress 1A", "keys are decimal"},
        {"chip bc7591\nboard digits8\npress 32", "its keys are 0 to 31"},
        {"chip bc7591\nnormally-closed 90\nboard digits8", "must come before"},
        {"chip bc7591\nwait 1ms\nboard mixed", "belongs to the set-up"},
        {"chip bc7591\nread 42 3", "'read' is not for BC7591"},
        {"chip bc7591\nSHIFT_L_WT 0 0", "01 to 1F"},
        {"chip bc7591\nDIM_CTL", "takes 1 data byte"},
        {"chip bc7595\nROTATE_R", "is a command of BC7591"},
        {"chip bc7595\nexpect extended 0 A", "has no extended digit"},
        {"chip bc7595\nselect 1", "from 0 to 0"},
        {"chip bc7595\nreference send 0", "only before 'expect'"},
        {"chip bc7595\npin tx 0", "takes por_n or rx"},
        {"chip bc7595\nreplay missing.vcd rx=TX", "s.scn:2: "},
        {"chip bc7591\nrepeat 2\nwait 1s", "s.scn:2: this 'repeat' has no 'end'"},
        {"chip bc7591\nend", "has no 'repeat'"},
        {"chip bc7591\nwait 3601s", "one hour"},
        {"chip bc7591\nrepeat 9999999\nsend 0\nend", "s.scn:3: the scenario would last longer"},
        {"chip bc7591\nrepeat 99999\nrepeat 99999\nend\nend", "more than 100000000 statements"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error = {""};
        Time length = 0;
        if (check(cases[i][0], &length, &error) || !strstr(error.text, cases[i][1])) {
            fail_msg("'%s' gave '%s'", cases[i][0], error.text);
        }
    }
}

TEST(loops_nest_16_deep) {
    for (unsigned depth = 16; depth <= 17; depth++) {
        Buffer text = {0};
        buffer_add(&text, "chip bc7591\n");
        for (unsigned i = 0; i < 2 * depth; i++) {
            buffer_add(&text, "%s\n", i < depth ? "repeat 1" : "end");
        }
        Error error;
        Time length = 0;
        assert_int_equal(check(text.text, &length, &error), depth == 16);
        buffer_free(&text);
    }
}

TEST(random_scenarios_are_valid_and_damage_is_located) {
    Dice dice = {1};
    unsigned refused = 0;
    for (uint64_t number = 1; number <= 150; number++) {
        char *text = random_scenario(all_chips[number % 3], 7, number, number % 2);
        assert_true(length_of(text) > 0);
        text[dice_between(&dice, 0, (unsigned)strlen(text) - 1)] =
            (char)dice_between(&dice, 1, 255);
        Error error;
        Time length = 0;
        if (!check(text, &length, &error)) {
            refused++;
            assert_memory_equal(error.text, "s.scn:", strlen("s.scn:"));
        }
        free(text);
    }
    assert_true(refused > 75);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_by_name_give_the_datasheets_bytes),
        cmocka_unit_test(lists_have_ranges_and_repeats),
        cmocka_unit_test(statements_take_their_time),
        cmocka_unit_test(bad_input_is_refused_with_line_and_cause),
        cmocka_unit_test(loops_nest_16_deep),
        cmocka_unit_test(random_scenarios_are_valid_and_damage_is_located),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
