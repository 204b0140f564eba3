#include <string.h>

#include "core/osc.h"
#include "tests/unit.h"
#include "util/suggest.h"
#include "util/units.h"

static Time time_of(const char *text) {
    Error error;
    Time time = 0;
    assert_true(parse_time(text, &time, &error));
    return time;
}

static void assert_bad_time(const char *text, const char *cause) {
    Error error;
    Time time = 0;
    assert_false(parse_time(text, &time, &error));
    assert_non_null(strstr(error.text, cause));
}

TEST(reads_times) {
    assert_int_equal(time_of("330ms"), 330000000);
    assert_int_equal(time_of("1.5 US"), 1500);
    assert_int_equal(time_of("2\u00B5s"), 2000);
    assert_int_equal(time_of(".000000001s"), 1);
    assert_int_equal(time_of("0.6ns"), 1);
}

TEST(refuses_bad_times) {
    assert_bad_time("330", "no unit");
    assert_bad_time("-1ms", "not a time");
    assert_bad_time("1e3ms", "not a time");
    assert_bad_time("1.2.3ms", "malformed");
    assert_bad_time("18446744073709551617ns", "too large");
    assert_bad_time("18446744074s", "too large");
}

TEST(reads_frequencies_and_counts) {
    Error error;
    uint32_t hz = 0;
    assert_true(parse_frequency("921.6kHz", &hz, &error) && hz == 921600);
    assert_true(parse_frequency("12 mhz", &hz, &error) && hz == 12000000);
    assert_false(parse_frequency("4295MHz", &hz, &error) || parse_frequency("0", &hz, &error));
    uint64_t count = 0;
    assert_true(parse_count("18446744073709551615", "it", 0, UINT64_MAX, &count, &error));
    assert_false(parse_count("18446744073709551616", "it", 0, UINT64_MAX, &count, &error));
    assert_false(parse_count("", "it", 0, 9, &count, &error));
}

TEST(counting_edges_inverts_their_times) {
    static const uint32_t clocks[] = {1000, 500000, 921600, 12000000, 99999989, 500000000};
    for (size_t i = 0; i < sizeof clocks / sizeof *clocks; i++) {
        for (uint64_t edge = 1; edge < 7200ull * clocks[i]; edge += edge / 7 + 1) {
            const Time time = osc_edge_time(clocks[i], edge);
            assert_int_equal(osc_edges_by(clocks[i], time), edge);
            assert_int_equal(osc_edges_by(clocks[i], time - 1), edge - 1);
        }
    }
    assert_int_equal(osc_edge_time(921600, 2 * 921600), SECOND);
}

TEST(suggests_only_close_words) {
    Suggestion swapped = {.typed = "WIAT"};
    Suggestion far = {.typed = "sleep"};
    suggestion_offer(&swapped, "send");
    suggestion_offer(&swapped, "wait");
    suggestion_offer(&far, "send");
    assert_string_equal(swapped.closest, "wait");
    assert_null(far.closest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_times),
        cmocka_unit_test(refuses_bad_times),
        cmocka_unit_test(reads_frequencies_and_counts),
        cmocka_unit_test(counting_edges_inverts_their_times),
        cmocka_unit_test(suggests_only_close_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
