#include <stdlib.h>
#include <string.h>

#include "sources/vector/vector.h"
#include "tests/chips.h"
#include "tests/unit.h"

#define HEADER                                                                                     \
    "bcsim-vectors 1\nchip bct72328s\nclock 500000\nboard matrix\napplies-to any\n"                \
    "inputs por_n,stb,clk,din,k[2:1]\noutputs dout,sg[10:1],gr[6:1],gr7_sg11\n"
#define REST " z00000000001111111\n"
#define FIRST HEADER "i 0 011000" REST

static const char whole[] = FIRST "i 20000 111000" REST "o 21000 111000 z00000000011111110\n"
                                  "k 21000 80001\nend 30000 4\n";

static bool check(const char *text, size_t length, Error *error) {
    VectorHeader header;
    Time end = 0;
    return vector_check(text_from_memory(text, length, "v.vec"), all_chips, &header, &end, error);
}

TEST(reads_pins_from_the_left_and_keys_from_the_right) {
    VectorReader reader;
    Record record;
    Error error;
    assert_true(
        vector_open(&reader, text_from_memory(whole, strlen(whole), "v.vec"), all_chips, &error));
    for (int i = 0; i < 4; i++) {
        assert_true(vector_read(&reader, &record, &error));
    }
    assert_int_equal(pin_letter(record.sample.pins, chip_port(&chip_bct72328s, "dout")->bit), 'z');
    assert_int_equal(pin_letter(record.sample.pins, chip_port(&chip_bct72328s, "sg")->bit), '1');
    assert_int_equal(pin_letter(record.sample.pins, chip_port(&chip_bct72328s, "gr7_sg11")->bit),
                     '0');
    assert_int_equal(record.sample.keys.words[0], 1 << 19 | 1);
    vector_close(&reader);
}

TEST(refuses_a_file_cut_anywhere) {
    Error error;
    for (size_t length = 0; length <= strlen(whole); length++) {
        assert_int_equal(check(whole, length, &error), length >= strlen(whole) - 1);
    }
}

TEST(refuses_what_could_not_have_happened) {
    static const char *const cases[][2] = {
        {"chip bc7591\n", "v.vec:1: this is not a vector file"},
        {"bcsim-vectors 2\n", "needs a later bcsim"},
        {HEADER "i 0 111000" REST, "v.vec:8: the first record must be"},
        {FIRST "end 5 2\n", "has 1 records, but its end says 2"},
        {FIRST "end 5 1\nend 5 1\n", "v.vec:10: there is more"},
        {FIRST "o 1500 011000" REST, "no new edge at 1500 ns"},
        {FIRST "o 1000 111000" REST, "may not change the inputs"},
        {FIRST "i 9 000000" REST, "clk only by itself"},
        {FIRST "k 9 1\nk 8 0\n", "the time must be"},
        {FIRST "k 9 100000\n", "a key that BCT72328S lacks"},
        {FIRST "i 9 11100z" REST, "is not 6 of 0 or 1"},
        {FIRST "o 1000 011000 x00000000001111111\n", "is not 18 of 0, 1 or z"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error = {""};
        if (check(cases[i][0], strlen(cases[i][0]), &error) || !strstr(error.text, cases[i][1])) {
            fail_msg("expected '%s', got '%s'", cases[i][1], error.text);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_pins_from_the_left_and_keys_from_the_right),
        cmocka_unit_test(refuses_a_file_cut_anywhere),
        cmocka_unit_test(refuses_what_could_not_have_happened),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
