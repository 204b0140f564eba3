#include <ctype.h>

#include "board/leds.h"
#include "sources/scenario/verbs.h"

static bool parse_leds(Words *words, Statement *statement) {
    const ScenarioSetup *setup = words->setup;
    const unsigned registers = board_registers(setup->chip, setup->board);
    uint32_t first = 0;
    if (!words_hex(words, "the first register or grid", 0, registers - 1, &first) ||
        !words_values(words, (1u << setup->chip->register_bits) - 1, true, statement)) {
        return false;
    }
    statement->number = first;
    bool any_given = false;
    for (size_t i = 0; i < statement->value_count; i++) {
        any_given |= statement->values[i] != ANY_VALUE;
    }
    if (!any_given) {
        return FAIL(words->error, "'expect leds' needs a value after the first register or grid");
    }
    return first + statement->value_count <= registers ||
           FAIL(words->error,
                "%zu values from %02X on go past %02X, the last that the board %s shows",
                statement->value_count, first, registers - 1, setup->board->name);
}

static bool parse_extended(Words *words, Statement *statement) {
    const ScenarioSetup *setup = words->setup;
    if (!setup->board->extended_wiring) {
        return FAIL(words->error, "the board %s has no extended digit", setup->board->name);
    }
    const unsigned groups = board_registers(setup->chip, setup->board) / setup->chip->digits;
    char *letters = NULL;
    if (!words_count(words, "the group", 0, groups - 1, &statement->number)) {
        return false;
    }
    if (words_accept(words, "none")) {
        return true;
    }
    do {
        if (!words_word(words, "the lit segments, or none", &letters)) {
            return false;
        }
        for (const char *letter = letters; *letter; letter++) {
            const int segment = toupper((unsigned char)*letter) - 'A';
            if (segment < 0 || segment > 6) {
                return FAIL(words->error, "'%s' is not made of the segments A to G", letters);
            }
            statement->other |= 1u << segment;
        }
    } while (words->next);
    return true;
}

static bool parse_duty(Words *words, Statement *statement) {
    int64_t least = 0;
    int64_t most = 0;
    if (!words_percent(words, &least) || !words_percent(words, &most)) {
        return false;
    }
    statement->number = (uint64_t)least;
    statement->other = (uint64_t)most;
    return (least >= 0 && least <= most) ||
           FAIL(words->error, "'expect duty' needs the least share first, and none below 0%%");
}

static bool parse_reply(Words *words, Statement *statement) {
    statement->flag = words_accept(words, "any-order");
    return words_accept(words, "none") || words_values(words, 0xFF, false, statement);
}

bool parse_expectation(Words *words, Statement *statement) {
    static bool (*const parsers[])(Words *, Statement *) = {parse_leds, parse_extended, parse_duty,
                                                            parse_reply};
    const char *reply = words->setup->chip->host == HOST_UART ? "tx" : "dout";
    unsigned choice = 0;
    if (!words_choice(words, (const char *const[]){"leds", "extended", "duty", reply, NULL},
                      &choice)) {
        return false;
    }
    statement->kind = (StatementKind)(EXPECT_LEDS + choice);
    return parsers[choice](words, statement);
}
