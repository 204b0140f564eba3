#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdlib.h>
#include <string.h>

#include "bc7591.h"
#include "outputs/report/html.h"
#include "outputs/report/html_waves.h"
#include "outputs/report/junit.h"
#include "outputs/report/markup.h"
#include "tests/chips.h"

static char *text;
static size_t length;

static FILE *capture(void) {
    free(text);
    return open_memstream(&text, &length);
}

static size_t count_of(const char *part) {
    size_t count = 0;
    for (size_t i = 0, size = strlen(part); i + size <= length; i++) {
        count += text[i] == *part && memcmp(text + i, part, size) == 0;
    }
    return count;
}

static void any_bytes_become_text(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"<a b=\"c\" d='e'>&]]>", "&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;]]&gt;"},
        {"µs 键 \xF0\x9F\x99\x82\t\n", "µs 键 \xF0\x9F\x99\x82\t\n"},
        {"\x01\033\x7F\xC2\x85", "\\x01\\x1B\\x7F\\xC2\\x85"},
        {"\xC0\xBC \xE0\x80\xBC", "\\xC0\\xBC \\xE0\\x80\\xBC"},          // an overlong <
        {"\xED\xA0\x80 \xEF\xBF\xBF", "\\xED\\xA0\\x80 \\xEF\\xBF\\xBF"}, // no characters
        {"\xF4\x90\x80\x80 \xFF \xE9<\xE9\x94", "\\xF4\\x90\\x80\\x80 \\xFF \\xE9&lt;\\xE9\\x94"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        FILE *stream = capture();
        markup_text(stream, cases[i][0]);
        fclose(stream);
        assert_string_equal(text, cases[i][1]);
    }
}

// The clock toggles every microsecond. In the middle the design drives TX high for one of them,
// and DAT is x.
static Moment *busy_moment(void) {
    Moment *moment = allocate(sizeof *moment);
    *moment = (Moment){.failed_at = SECOND + 500 * MICROSECOND,
                       .end = SECOND + MILLISECOND,
                       .compares = true,
                       .count = 1000};
    for (size_t i = 0; i < moment->count; i++) {
        const Pins pins = {i % 2 ? BC7591_CLK : 0, BC7591_TX};
        moment->samples[i].time = SECOND + i * MICROSECOND;
        moment->samples[i].expected = pins;
        moment->samples[i].actual = i == 500 ? (Pins){BC7591_TX | BC7591_DAT, BC7591_DAT} : pins;
    }
    return moment;
}

static void a_busy_moment_gets_a_close_up(void **state) {
    (void)state;
    Moment *moment = busy_moment();
    FILE *stream = capture();
    html_write_waves(stream, &chip_bc7591, moment);
    fclose(stream);
    assert_int_equal(count_of("<svg"), 2);
    assert_int_equal(count_of("failure at 1000.5"), 2);
    assert_int_equal(count_of("class=\"differs\""), 2 * 2);
    assert_int_equal(count_of("class=\"x\""), 2);
    assert_true(count_of("class=\"z\"") > 0);
    assert_true(strstr(text, "class=\"busy\"") > strstr(text, "From further away"));

    moment->count = 1;
    moment->failed_at = moment->end = moment->samples[0].time = 0;
    stream = capture();
    html_write_waves(stream, &chip_bc7591, moment);
    fclose(stream);
    assert_int_equal(count_of("<svg"), 1);
    assert_int_equal(count_of("nan") + count_of("inf"), 0);
    free(moment);
}

static void write_summary(void (*writer)(FILE *, const Summary *), const size_t counts[4]) {
    Summary *summary = allocate(sizeof *summary);
    *summary = (Summary){.level = "exact", .command = "bcsim run", .design = copy_string("it")};
    for (ResultKind kind = RESULT_PASSED; kind <= RESULT_ERROR; kind++) {
        for (size_t i = 0; i < counts[kind]; i++) {
            Result result = {.name = format_string("random-%zu", i),
                             .chip = &chip_bc7591,
                             .board = chip_bc7591.boards,
                             .kind = kind,
                             .pictures = {.has_actual = true},
                             .moment = kind == RESULT_FAILED ? busy_moment() : NULL};
            for (size_t address = 0; address < MAX_REGISTERS; address++) {
                result.pictures.actual.lit[address] = 0xFF;
            }
            summary_add(summary, &result, NULL, NULL);
        }
    }
    FILE *stream = capture();
    writer(stream, summary);
    fclose(stream);
    summary_free(summary);
    free(summary);
}

static void the_page_is_bounded(void **state) {
    (void)state;
    write_summary(html_write, (size_t[4]){[RESULT_PASSED] = 10000, [RESULT_FAILED] = 150});
    assert_int_equal(count_of("10000 passed, 150 failed"), 1);
    assert_int_equal(count_of("50 more that failed"), 1);
    assert_int_equal(count_of("9500 more that passed"), 1);
    assert_int_equal(count_of("class=\"waves\""), 2 * REPORT_DIAGRAMS);
    assert_true(length < 5000000);
}

static void errors_and_nothing_judged_are_no_pass(void **state) {
    (void)state;
    static const size_t counts[][4] = {{[RESULT_PASSED] = 1, [RESULT_ERROR] = 1},
                                       {[RESULT_LEFT_OUT] = 2}};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        write_summary(html_write, counts[i]);
        assert_int_equal(count_of("<h1>NO VERDICT"), 1);
        write_summary(junit_write, counts[i]);
        assert_int_equal(count_of("<error "), 1);
        assert_int_equal(count_of("errors=\"1\""), 2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_bytes_become_text),
                                       cmocka_unit_test(a_busy_moment_gets_a_close_up),
                                       cmocka_unit_test(the_page_is_bounded),
                                       cmocka_unit_test(errors_and_nothing_judged_are_no_pass)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
