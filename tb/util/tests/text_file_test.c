#include <string.h>

#include "tests/unit.h"
#include "util/memory.h"
#include "util/text_file.h"

// Every word, with `|` after it and `/` at the end of a line; or the error.
static void assert_words(const char *bytes, size_t length, const char *expected) {
    TextFile *file = text_from_memory(bytes, length, "f");
    Buffer words = {0};
    Error error;
    char *line = NULL;
    TextRead read = TEXT_END;
    while ((read = text_next(file, &line, &error)) == TEXT_LINE) {
        for (const char *word = NULL; (word = next_word(&line, ","));) {
            buffer_add(&words, "%s|", word);
        }
        buffer_add(&words, "/");
    }
    assert_string_equal(read == TEXT_ERROR ? error.text : words.text, expected);
    buffer_free(&words);
    text_close(file);
}

#define ASSERT_WORDS(literal, expected) assert_words(literal, sizeof(literal) - 1, expected)

TEST(takes_any_line_ending) {
    ASSERT_WORDS("a\r\nb\rc\n\r\nd", "a|/b|/c|//d|/");
}

TEST(takes_utf16_with_or_without_a_mark) {
    ASSERT_WORDS("\xFF\xFE"
                 "1\0\xB5\0s\0\r\0\n\0",
                 "1\u00B5s|/");
    ASSERT_WORDS("\xFE\xFF\0a\xD8\x3D\xDE\x00", "a\U0001F600|/");
    ASSERT_WORDS("a\0 \0b\0", "a|b|/");
    ASSERT_WORDS("\xEF\xBB\xBF"
                 "a",
                 "a|/");
}

TEST(parts_words_and_drops_comments) {
    ASSERT_WORDS("a,\tb\u00A0c#d\xB9\xFE", "a|b|c|/");
    ASSERT_WORDS("\"a, #b\" c", "a, #b|c|/");
}

TEST(refuses_what_is_not_text) {
    ASSERT_WORDS("ab\ncd\0", "f:2: this is not text in UTF-8, UTF-16 or a code page");
    static char long_line[TEXT_LONGEST_LINE + 1];
    memset(long_line, 'a', sizeof long_line);
    assert_words(long_line, sizeof long_line, "f:1: the line is longer than 65536 bytes");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_any_line_ending),
        cmocka_unit_test(takes_utf16_with_or_without_a_mark),
        cmocka_unit_test(parts_words_and_drops_comments),
        cmocka_unit_test(refuses_what_is_not_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
