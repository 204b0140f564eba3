#define _GNU_SOURCE // for sched_setaffinity
#include <sched.h>

#include "tests/unit.h"
#include "util/cores.h"

TEST(an_affinity_of_one_core_is_kept) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
    assert_int_equal(usable_cores(), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_affinity_of_one_core_is_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
