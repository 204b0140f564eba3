#include <stdlib.h>
#include <string.h>

#include "sources/random/random_scenario.h"
#include "sources/random/shrink.h"
#include "sources/scenario/scenario.h"
#include "tests/chips.h"
#include "tests/unit.h"

TEST(a_seed_and_a_number_fix_the_text) {
    char *texts[] = {
        random_scenario(&chip_bc7591, 5, 1, true), random_scenario(&chip_bc7591, 5, 1, true),
        random_scenario(&chip_bc7591, 5, 2, true), random_scenario(&chip_bc7591, 6, 1, true)};
    assert_string_equal(texts[0], texts[1]);
    assert_string_not_equal(strchr(texts[0], '\n'), strchr(texts[2], '\n'));
    assert_string_not_equal(strchr(texts[0], '\n'), strchr(texts[3], '\n'));
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        free(texts[i]);
    }
}

TEST(every_kind_of_disturbance_comes_up) {
    static const char *const kinds[] = {"baud",  "broken",      "pulse rx",    "press all",
                                        "RESET", "power cycle", "pulse por_n", "diodes none"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        bool found = false;
        for (uint64_t number = 1; number <= 20; number++) {
            char *text = random_scenario(&chip_bc7595, 1, number, true);
            found |= strstr(text, kinds[i]) != NULL;
            free(text);
        }
        assert_true(found);
    }
}

static bool has_both(void *context, const char *text) {
    (void)context;
    return strstr(text, "send 01 02") && strstr(text, "press 7");
}

static Time length_of(void *context, const char *text) {
    (void)context;
    const ScenarioSource source = {"s.scn", text, strlen(text), NULL, all_chips, 0};
    ScenarioSetup setup;
    Time length = 0;
    Error error;
    return scenario_check(&source, &setup, &length, &error) ? length : TIME_NEVER;
}

TEST(shrinking_keeps_only_what_the_failure_needs) {
    char *smallest = shrink_scenario(
        "chip bc7591\nwait 1s\nsend 01 02 03 04\nwait 2s\nwait 3s\npress 7 8\nwait 4s\n", 6,
        &(ShrinkTests){has_both, length_of, NULL});
    assert_string_equal(smallest, "chip bc7591\nsend 01 02\npress 7\n");
    free(smallest);
}

static bool presses_at_six_seconds(void *context, const char *text) {
    const char *press = strstr(text, "press 7");
    char *before = format_string("%.*s", press ? (int)(press - text) : 0, text);
    const bool fails = length_of(context, before) == 6 * SECOND;
    free(before);
    return fails;
}

TEST(lines_that_only_set_the_phase_become_one_wait) {
    char *smallest = shrink_scenario(
        "chip bc7591\nwait 1s\npulse rx 2s\npress 1\nwait 1s\npulse rx 2s\npress 7\nwait 4s\n", 8,
        &(ShrinkTests){presses_at_six_seconds, length_of, NULL});
    assert_string_equal(smallest, "chip bc7591\nwait 6000000000ns\npress 7\n");
    free(smallest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seed_and_a_number_fix_the_text),
        cmocka_unit_test(every_kind_of_disturbance_comes_up),
        cmocka_unit_test(shrinking_keeps_only_what_the_failure_needs),
        cmocka_unit_test(lines_that_only_set_the_phase_become_one_wait),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
