#include "sources/scenario/reader.h"

#include <strings.h>

#include "sources/scenario/verbs.h"

static void choose_chip(ScenarioSetup *setup, const Chip *chip) {
    *setup = (ScenarioSetup){.chip = chip,
                             .board = chip ? &chip->boards[0] : NULL,
                             .diodes = {{UINT64_MAX, UINT64_MAX}},
                             .instances = 1};
}

static bool parse_board(ScenarioReader *reader, Words *words) {
    char *name = NULL;
    if (reader->names_keys) {
        return FAIL(words->error, "'board' must come before any statement that names keys");
    }
    return words_word(words, "a name", &name) &&
           (reader->setup.board = chip_board(reader->setup.chip, name, words->error));
}

static bool parse_diodes(ScenarioReader *reader, Words *words) {
    reader->setup.diodes = (KeySet){{0}};
    if (words_accept(words, "none")) {
        return true;
    }
    reader->names_keys = true;
    return words_keys(words, &reader->setup.diodes);
}

static bool parse_normally_closed(ScenarioReader *reader, Words *words) {
    reader->names_keys = true;
    return words_keys(words, &reader->setup.normally_closed);
}

static bool parse_chips(ScenarioReader *reader, Words *words) {
    uint64_t count = 0;
    if (reader->setup.chip->host != HOST_UART) {
        return FAIL(words->error, "'chips' is not for %s", reader->setup.chip->title);
    }
    const bool parsed = words_count(words, "the number of chips", 1, MAX_INSTANCES, &count);
    reader->setup.instances = (unsigned)count;
    return parsed;
}

static bool parse_reference_only(ScenarioReader *reader, Words *words) {
    (void)words;
    reader->setup.reference_only = true;
    return true;
}

static bool parse_start_state(ScenarioReader *reader, Words *words) {
    static const char *const names[] = {
        [START_RANDOM] = "random", [START_ZEROS] = "zeros", [START_ONES] = "ones", NULL};
    unsigned state = 0;
    const bool parsed = words_choice(words, names, &state);
    reader->setup.start_state = (StartState)state;
    return parsed;
}

static const struct {
    const char *name;
    bool (*parse)(ScenarioReader *reader, Words *words);
} setup_verbs[] = {
    {"board", parse_board},
    {"diodes", parse_diodes},
    {"normally-closed", parse_normally_closed},
    {"chips", parse_chips},
    {"start-state", parse_start_state},
    {"reference-only", parse_reference_only},
};

static bool parse_chip(ScenarioReader *reader, Words *words) {
    char *name = NULL;
    const Chip *chip = NULL;
    if (reader->past_chip) {
        return FAIL(words->error, "'chip' must be the first statement, and stand only once");
    }
    if (!words_word(words, "a name", &name) ||
        !(chip = chip_find(reader->chips, name, words->error))) {
        return false;
    }
    choose_chip(&reader->setup, chip);
    return words_end(words);
}

static bool is_expectation(const Statement *statement) {
    return statement->kind >= EXPECT_LEDS;
}

static bool refuse_word(Words *words) {
    Suggestion suggestion = {.typed = words->verb};
    suggestion_offer(&suggestion, "chip");
    for (size_t i = 0; i < COUNT_OF(setup_verbs); i++) {
        suggestion_offer(&suggestion, setup_verbs[i].name);
    }
    suggestion_offer(&suggestion, "reference");
    return refuse_verb(words, &suggestion);
}

// `on N` and `reference` may come in either order.
static bool parse_prefixed(Words *words, Statement *statement) {
    bool names_chip = false;
    for (;;) {
        uint64_t instance = 0;
        if (strcasecmp(words->verb, "reference") == 0) {
            statement->reference_only = true;
        } else if (strcasecmp(words->verb, "on") != 0) {
            break;
        } else if (words_count(words, "a chip's number", 0, words->setup->instances - 1,
                               &instance)) {
            statement->instance = (unsigned)instance;
            names_chip = true;
        } else {
            return false;
        }
        char *verb = NULL;
        if (!words_word(words, "a statement after it", &verb)) {
            return false;
        }
        words->verb = verb;
    }
    if (!is_statement(words->setup->chip, words->verb)) {
        return refuse_word(words);
    }
    if (!parse_statement(words, statement)) {
        return false;
    }
    if (statement->reference_only && !is_expectation(statement)) {
        return FAIL(words->error, "'reference' goes only before 'expect'");
    }
    return !names_chip || is_expectation(statement) || statement->kind == DO_KEYS ||
           statement->kind == DO_SHOW ||
           FAIL(words->error, "'on' goes only before press, release, expect and show");
}

// Sets `past_setup` at the first line that gives a statement.
static bool parse_line(ScenarioReader *reader, Words *words, Statement *statement) {
    if (strcasecmp(words->verb, "chip") == 0) {
        return parse_chip(reader, words);
    }
    if (!reader->setup.chip) {
        Suggestion suggestion = {.typed = words->verb};
        suggestion_offer(&suggestion, "chip");
        error_set(words->error, "a scenario starts with 'chip NAME', not '%s'", words->verb);
        suggestion_append(&suggestion, words->error);
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(setup_verbs); i++) {
        if (strcasecmp(words->verb, setup_verbs[i].name) == 0) {
            return reader->past_setup
                       ? FAIL(words->error,
                              "'%s' belongs to the set-up, before the other statements",
                              words->verb)
                       : setup_verbs[i].parse(reader, words) && words_end(words);
        }
    }
    reader->past_setup = true;
    words->frame = reader->frame ? reader->frame : reader->setup.chip->frame;
    return parse_prefixed(words, statement);
}

TextRead reader_next(ScenarioReader *reader, Statement *statement, Error *error) {
    *statement = reader->first;
    reader->first = (Statement){0};
    while (!statement->line) {
        char *line = NULL;
        const TextRead read = text_next(reader->file, &line, error);
        if (read != TEXT_LINE) {
            return read;
        }
        Words words = {.chips = reader->chips, .setup = &reader->setup, .error = error};
        words_begin(&words, line);
        if (!(words.verb = words_take(&words))) {
            continue;
        }
        if (!parse_line(reader, &words, statement)) {
            statement_free(statement);
            text_locate(reader->file, error);
            return TEXT_ERROR;
        }
        reader->past_chip = true;
        statement->line = reader->past_setup ? (uint32_t)text_line_number(reader->file) : 0;
    }
    return TEXT_LINE;
}

bool reader_open(ScenarioReader *reader, const ScenarioSource *source, Error *error) {
    *reader = (ScenarioReader){.chips = source->chips, .frame = source->frame};
    choose_chip(&reader->setup, source->chip);
    reader->file = source->text ? text_from_memory(source->text, source->length, source->path)
                                : text_open(source->path, error);
    if (!reader->file) {
        return false;
    }
    Statement first;
    const TextRead read = reader_next(reader, &first, error);
    reader->first = first;
    if (read == TEXT_END) {
        error_set(error, "the scenario has nothing to run");
        return text_locate(reader->file, error);
    }
    return read == TEXT_LINE;
}

void reader_close(ScenarioReader *reader) {
    statement_free(&reader->first);
    text_close(reader->file);
    reader->file = NULL;
}
