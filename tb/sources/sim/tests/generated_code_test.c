#include <stdlib.h>

#include "sources/sim/bus_logic.h"
#include "sources/sim/falling_edge.h"
#include "sources/sim/peel.h"
#include "tests/unit.h"

static void expect_bus(char *low, char *middle, char *high, const char *expected) {
    Buffer text = {0};
    add_bus_logic(&text, &(StringList){(char *[]){low, middle, high}, 3});
    assert_string_equal(text.text, expected);
    buffer_free(&text);
}

TEST(alike_bits_become_one_operation) {
    expect_bus("e[0] & ~(d[4])", "e[1] & ~(d[6])", "e[2] & ~(d[7])",
               "{e[2:0]} & ~({d[7:6], d[4]})");
    expect_bus("a[1]", "ab[2]", "1'b0", "{1'b0, ab[2], a[1]}");
    expect_bus("a[2]", "a[1]", "a[0]", "{a[0], a[1], a[2]}");
    expect_bus("m[0][3]", "m[1][3]", "m[2][3]", "{m[2][3], m[1][3], m[0][3]}");
}

TEST(other_bits_stay_apart) {
    expect_bus("a & b", "a | b", "a & b", "{a & b, a | b, a & b}");
    expect_bus("~a", "~b", "~c & d", "{~c & d, ~b, ~a}");
    expect_bus("1'(a)", "1'(b)", "1'(c)", "{1'(c), 1'(b), 1'(a)}");
    expect_bus("a ^ b", "c ^ d", "e ^ f", "{e ^ f, c ^ d, a ^ b}");
}

#define RISE "t = ((IData)(vlSelf->osc)\n & (~ (IData)(vlSelf->__Vtrig_osc)));\n"
#define UPDATE "vlSelf->__Vtrig_osc = vlSelf->osc;\n"

TEST(only_a_clock_that_is_read_for_its_rise_can_skip_its_fall) {
    char *name = rising_edge_memory(RISE RISE UPDATE "vlSelf->oscillator = vlSelf->top__DOT__osc;");
    assert_string_equal(name, "__Vtrig_osc");
    free(name);
    assert_null(rising_edge_memory(RISE UPDATE "vlSelf->gated = (vlSelf->osc & vlSelf->on);"));
    assert_null(rising_edge_memory(
        RISE UPDATE "u = ((~ (IData)(vlSelf->osc)) & (IData)(vlSelf->__Vtrig_osc));"));
    assert_null(rising_edge_memory(RISE UPDATE "u = other.osc;"));
    assert_null(rising_edge_memory(RISE));
    assert_null(rising_edge_memory("a = b;"));
}

static void expect_peeled(const char *code, const char *expected) {
    char *peeled = peel_scheduler_loops(code);
    assert_string_equal(peeled, expected ? expected : code);
    free(peeled);
}

#define ACT(word) "    " word " (vlSelf->__VactContinue) {\n      if (a) {\n      }\n    }\n"
#define NBA(word, inside) "  " word " (__VnbaContinue) {\n" inside "  }\n"
#define PEELED_ACT ACT("if") ACT("if") ACT("while")

TEST(a_peeled_loop_keeps_the_loop_for_later_turns) {
    expect_peeled("{\n" NBA("while", ACT("while")) "}\n",
                  "{\n" NBA("if", PEELED_ACT) NBA("if", PEELED_ACT) NBA("while", PEELED_ACT) "}\n");
}

TEST(a_loop_of_an_unknown_form_is_not_peeled) {
    expect_peeled("{\n" NBA("while", "    break;\n") "}\n", NULL);
    expect_peeled("{\n  if (a)" NBA("while", "    b();\n") "}\n", NULL);
    expect_peeled("{\n  while (__VnbaContinue) {\n    b(); }\n}\n", NULL);
    expect_peeled("{\n  do {\n  } while (__VnbaContinue);\n}\n", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(alike_bits_become_one_operation), cmocka_unit_test(other_bits_stay_apart),
        cmocka_unit_test(only_a_clock_that_is_read_for_its_rise_can_skip_its_fall),
        cmocka_unit_test(a_peeled_loop_keeps_the_loop_for_later_turns),
        cmocka_unit_test(a_loop_of_an_unknown_form_is_not_peeled)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
