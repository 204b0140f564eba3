#include "sources/scenario/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "board/keypad.h"
#include "util/suggest.h"
#include "util/text_file.h"

#define DECIMAL_DIGITS "0123456789"

void statement_free(Statement *statement) {
    free(statement->values);
    free(statement->path);
    strings_free(&statement->maps);
    *statement = (Statement){0};
}

void statement_add_value(Statement *statement, int32_t value) {
    statement->values = grow_array(statement->values, statement->value_count, sizeof(int32_t));
    statement->values[statement->value_count++] = value;
}

void words_begin(Words *words, char *line) {
    words->rest = line;
    words->next = next_word(&words->rest, ",");
}

char *words_take(Words *words) {
    char *word = words->next;
    if (word) {
        words->next = next_word(&words->rest, ",");
    }
    return word;
}

bool words_accept(Words *words, const char *word) {
    return words->next && strcasecmp(words->next, word) == 0 && words_take(words);
}

bool words_end(Words *words) {
    return !words->next ||
           FAIL(words->error, "'%s' is one word too many for '%s'", words->next, words->verb);
}

bool words_word(Words *words, const char *what, char **word) {
    *word = words_take(words);
    return *word || FAIL(words->error, "'%s' needs %s", words->verb, what);
}

bool words_choice(Words *words, const char *const *choices, unsigned *chosen) {
    const char *word = words_take(words);
    for (unsigned i = 0; word && choices[i]; i++) {
        if (strcasecmp(word, choices[i]) == 0) {
            *chosen = i;
            return true;
        }
    }
    Suggestion suggestion = {.typed = word ? word : ""};
    error_set(words->error, "'%s' takes ", words->verb);
    for (unsigned i = 0; choices[i]; i++) {
        suggestion_offer(&suggestion, choices[i]);
        error_append(words->error, "%s%s",
                     i == 0           ? ""
                     : choices[i + 1] ? ", "
                                      : " or ",
                     choices[i]);
    }
    if (word) {
        error_append(words->error, ", not '%s'", word);
        suggestion_append(&suggestion, words->error);
    }
    return false;
}

bool words_count(Words *words, const char *what, uint64_t least, uint64_t most, uint64_t *count) {
    char *word = NULL;
    return words_word(words, what, &word) &&
           parse_count(word, what, least, most, count, words->error);
}

static bool is_frames(const char *word) {
    return strcasecmp(word, "frames") == 0 || strcasecmp(word, "frame") == 0;
}

static bool parse_duration(Words *words, const char *text, Time *time) {
    const char *unit = text + strspn(text, DECIMAL_DIGITS ".");
    const char *rest = NULL;
    if (!is_frames(unit)) {
        return parse_time(text, time, words->error);
    }
    return (parse_scaled(text, words->frame, time, &rest) && rest == unit) ||
           FAIL(words->error, "the time '%s' is malformed or too large", text);
}

bool words_time(Words *words, Time *time) {
    char *word = NULL;
    if (!words_word(words, "a time", &word)) {
        return false;
    }
    const bool bare = !word[strspn(word, DECIMAL_DIGITS ".")];
    const char *next = words->next;
    if (bare && next && isdigit((unsigned char)*next)) {
        return FAIL(words->error,
                    "'%s' and '%s' are two numbers; a time is one, like 1.5ms or 1500us", word,
                    next);
    }
    const bool spaced = bare && next && (time_unit(next) || is_frames(next));
    char *text = format_string("%s%s", word, spaced ? words_take(words) : "");
    const bool parsed = parse_duration(words, text, time);
    free(text);
    return parsed && (*time <= LONGEST_SCENARIO ||
                      FAIL(words->error, "a scenario may last one hour at most"));
}

bool words_percent(Words *words, int64_t *millionths) {
    char *word = NULL;
    if (!words_word(words, "a percentage", &word)) {
        return false;
    }
    uint64_t size = 0;
    const char *rest = NULL;
    if (!parse_scaled(word + (*word == '+' || *word == '-'), MILLIONTHS / 100, &size, &rest) ||
        !(strcmp(rest, "%") == 0 || (!*rest && words_accept(words, "%"))) || size > MILLIONTHS) {
        return FAIL(words->error, "'%s' is not a percentage up to 100, like 3.5%%", word);
    }
    *millionths = *word == '-' ? -(int64_t)size : (int64_t)size;
    return true;
}

// Leaves `*value` over `most` if the number is, however long it is.
static bool parse_number(const char *text, unsigned base, uint32_t most, uint32_t *value) {
    if (strncasecmp(text, "0x", 2) == 0) {
        text += 2;
        base = 16;
    }
    *value = 0;
    for (const char *digit = text; *digit; digit++) {
        const int letter = tolower((unsigned char)*digit);
        if (base == 16 ? !isxdigit(letter) : !isdigit(letter)) {
            return false;
        }
        const uint32_t figure = (uint32_t)(isdigit(letter) ? letter - '0' : letter - 'a' + 10);
        *value = *value > most ? *value : *value * base + figure;
    }
    return *text;
}

static bool parse_hex(Words *words, const char *text, const char *what, uint32_t least,
                      uint32_t most, uint32_t *value) {
    if (!parse_number(text, 16, most, value)) {
        return FAIL(words->error, "'%s' is not %s in hex", text, what);
    }
    return (*value >= least && *value <= most) ||
           FAIL(words->error, "'%s' is out of range for %s: %02X to %02X, in hex", text, what,
                least, most);
}

bool words_hex(Words *words, const char *what, uint32_t least, uint32_t most, uint32_t *value) {
    char *word = NULL;
    return words_word(words, what, &word) && parse_hex(words, word, what, least, most, value);
}

// Cuts a word at a separator and returns what follows, or NULL.
static char *split(char *word, const char *separator) {
    char *found = strstr(word, separator);
    if (found) {
        *found = '\0';
    }
    return found ? found + strlen(separator) : NULL;
}

static bool add_values(Words *words, char *word, uint32_t most, bool any_allowed,
                       Statement *statement) {
    const char *what = most == 0xFF ? "a byte" : "a grid's value";
    const char *times_text = split(word, "*");
    const char *last_text = split(word, "..");
    const bool any = any_allowed && !last_text && strcmp(word, "--") == 0;
    uint64_t times = 1;
    uint32_t first = 0;
    uint32_t last = 0;
    if ((times_text && !parse_count(times_text, "a repeat", 1, MAX_VALUES, &times, words->error)) ||
        (!any && (!parse_hex(words, word, what, 0, most, &first) ||
                  !parse_hex(words, last_text ? last_text : word, what, 0, most, &last)))) {
        return false;
    }
    const uint32_t length = (first < last ? last - first : first - last) + 1;
    if (statement->value_count + times * length > MAX_VALUES) {
        return FAIL(words->error, "a line may hold %d values at most", MAX_VALUES);
    }
    for (uint32_t i = 0; i < times * length; i++) {
        const uint32_t value = first < last ? first + i % length : first - i % length;
        statement_add_value(statement, any ? ANY_VALUE : (int32_t)value);
    }
    return true;
}

bool words_values(Words *words, uint32_t most, bool any_allowed, Statement *statement) {
    for (char *word = NULL; (word = words_take(words));) {
        if (!add_values(words, word, most, any_allowed, statement)) {
            return false;
        }
    }
    return true;
}

static bool parse_key(Words *words, const char *text, unsigned count, uint32_t *key) {
    const ScenarioSetup *setup = words->setup;
    if (!parse_number(text, 10, count, key)) {
        return FAIL(words->error, "'%s' is not a key; keys are decimal, or hex after 0x", text);
    }
    return *key < count ||
           FAIL(words->error, "%s on the board %s has no key %s; its keys are 0 to %u",
                setup->chip->title, setup->board->name, text, count - 1);
}

bool words_keys(Words *words, KeySet *keys) {
    const unsigned count = board_keys(words->setup->chip, words->setup->board);
    do {
        char *word = NULL;
        uint32_t first = 0;
        uint32_t last = count - 1;
        if (!words_word(words, "a key", &word)) {
            return false;
        }
        if (strcasecmp(word, "all") != 0) {
            const char *last_text = split(word, "..");
            if (!parse_key(words, word, count, &first) ||
                !parse_key(words, last_text ? last_text : word, count, &last)) {
                return false;
            }
        }
        for (uint32_t key = first < last ? first : last; key <= first || key <= last; key++) {
            keys_put(keys, key, true);
        }
    } while (words->next);
    return true;
}
