// The events of the serial port, and the warnings for a host that breaks the AC table.
#include "chips/bct72328s/tests/rig.h"

#include <string.h>

static BctRig rig;

static void start(Time resolution) {
    bct_prepare(&rig);
    rig.setup.stream.resolution = resolution;
    rig.host = bct_host_at_limits;
    bct_start(&rig);
}

static void bytes_and_commands_are_told_in_order(void **state) {
    (void)state;
    start(0);
    bct_send(&rig, "8F");
    bct_abort(&rig, "C2 6F FD", 3);
    rig.keys = 1u << 9;
    bct_frames(&rig, 4);
    bct_send(&rig, "42 FF FF");
    rig.keys = 0;
    bct_frames(&rig, 4);
    bct_abort(&rig, "42 FF FF", 2);
    assert_string_equal(rig.log,
                        "host 8F\n"
                        "command 8F: DISPLAY_CONTROL 0F\n"
                        "host C2\n"
                        "host 6F\n"
                        "broken 05\n"
                        "command C2 6F: ADDRESS 02 6F\n"
                        "warning STB rises after 3 bits of a byte, so that byte is dropped\n"
                        "host 42\n"
                        "reply 00\n"
                        "key key 9 pressed\n"
                        "reply 02\n"
                        "command 42: DATA_SETTING 02\n"
                        "host 42\n"
                        "reply 00\n"
                        "key key 9 released\n"
                        "command 42: DATA_SETTING 02\n");
    bct_expect_pass(&rig, 0, 0);
}

static unsigned count_of(const char *words) {
    unsigned count = 0;
    for (const char *at = strstr(rig.log, words); at; at = strstr(at + 1, words)) {
        count++;
    }
    return count;
}

static unsigned warnings_after_reads(Time resolution, size_t figure, Time time) {
    start(resolution);
    memcpy((char *)&rig.host + figure, &time, sizeof time);
    bct_send(&rig, "42 FF");
    bct_send(&rig, "42 FF");
    bct_send(&rig, "42 FF");
    bct_expect_pass(&rig, 0, 0);
    return count_of("AC table");
}

static void each_broken_figure_is_named_once_a_transfer(void **state) {
    (void)state;
    const struct {
        size_t figure;
        Time limit;
        const char *words;
    } cases[] = {
        {offsetof(BctHost, high), 500, "TWCLK (CLK high time) is 499 ns, allowed at least 500 ns"},
        {offsetof(BctHost, low), 500, "TWCLK (CLK low time) is 499 ns"},
        {offsetof(BctHost, gap), 1000, "TWCE (STB high time) is 999 ns, allowed at least 1 us"},
        {offsetof(BctHost, setup), 20, "TDSET (DIN set-up time) is 19 ns"},
        {offsetof(BctHost, hold), 20, "TDHLD (DIN hold time) is 19 ns"},
        {offsetof(BctHost, lead), 20, "TCECLK (time from STB to CLK) is 19 ns"},
        {offsetof(BctHost, lag), 20, "TCLKCE (time from CLK to STB) is 19 ns"},
        {offsetof(BctHost, wait), 1000, "TWAIT (wait before a read) is 999 ns"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(warnings_after_reads(0, cases[i].figure, cases[i].limit), 0);
        assert_int_equal(warnings_after_reads(7, cases[i].figure, cases[i].limit), 0);
        assert_int_equal(warnings_after_reads(0, cases[i].figure, cases[i].limit - 1),
                         cases[i].figure == offsetof(BctHost, gap) ? 2 : 3);
        bct_expect_words(rig.log, cases[i].words);
    }
}

static void a_chip_is_not_blamed_for_a_host_that_breaks_the_table(void **state) {
    (void)state;
    bct_start_lit(&rig);
    rig.host.hold = 5;
    bct_send(&rig, "C2 6F");
    rig.chip.registers.ram[4] = 0;
    rig.chip.registers.sixteenths = 4;
    bct_frames(&rig, 5);
    bct_expect_pass(&rig, 0, BCT_RULE_BIT(BCT_PICTURE) | BCT_RULE_BIT(BCT_PULSE_WIDTH));
}

static void each_mistake_of_the_host_is_named_every_time(void **state) {
    (void)state;
    const char *const cases[][3] = {
        {"64", "C0 3F 00 06 00 5B 00", "6 bytes go to the one fixed address 00"},
        {"60", "62 FF FF FF FF FF", "5 bytes are read, but the chip has three key bytes"},
        {"60", "62", "no key byte is read"},
        {"01", "62 FF", "the key scan is stopped"},
        {"60", "CE 00", "data for 0E is ignored"},
        {"60", "CC 00 00 00 00 00", "where the last 3 of these bytes go"},
        {"62 FF", "C0 00", "data after a read"},
        {"60", "02 8F", "STB must rise between commands"},
        {"64", "C0 3F", NULL},
        {"60", "CC 00 00", NULL},
        {"60", "62 FF FF FF", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bct_start_lit(&rig);
        for (unsigned round = 0; round < 2; round++) {
            bct_send(&rig, cases[i][0]);
            bct_send(&rig, cases[i][1]);
        }
        assert_int_equal(count_of("warning"), cases[i][2] ? 2 : 0);
        assert_true(!cases[i][2] || count_of(cases[i][2]) == 2);
        bct_expect_pass(&rig, 0, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_and_commands_are_told_in_order),
        cmocka_unit_test(each_broken_figure_is_named_once_a_transfer),
        cmocka_unit_test(each_mistake_of_the_host_is_named_every_time),
        cmocka_unit_test(a_chip_is_not_blamed_for_a_host_that_breaks_the_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
