#include "sources/scenario/verbs.h"

#include <string.h>
#include <strings.h>

#include "util/paths.h"

enum {
    MOST_REPEATS = 100000000,
    SLOWEST_BAUD = 100,
    FASTEST_BAUD = 1000000
};

static bool parse_timed(Words *words, Statement *statement) {
    return words_time(words, &statement->time);
}

static bool parse_time_or_off(Words *words, Statement *statement) {
    return words_accept(words, "off") || words_accept(words, "0") || parse_timed(words, statement);
}

static bool parse_nothing(Words *words, Statement *statement) {
    (void)statement;
    return words_end(words);
}

static bool parse_show(Words *words, Statement *statement) {
    const char *path = words_take(words);
    statement->path = path ? copy_string(path) : NULL;
    return !path || has_extension(path, ".svg") ||
           FAIL(words->error, "'show' takes nothing, or a file that ends in .svg, not '%s'", path);
}

static bool parse_power(Words *words, Statement *statement) {
    unsigned choice = 0;
    if (!words_choice(words, (const char *const[]){"off", "on", "cycle", NULL}, &choice)) {
        return false;
    }
    statement->kind = choice == 2 ? DO_POWER_CYCLE : DO_SET_PIN;
    statement->number = BC_POR_N;
    statement->flag = choice == 1;
    return true;
}

static bool parse_keys(Words *words, Statement *statement) {
    statement->flag = strcasecmp(words->verb, "press") == 0;
    return words_keys(words, &statement->keys);
}

static bool parse_repeat(Words *words, Statement *statement) {
    return words_count(words, "the number of repeats", 0, MOST_REPEATS, &statement->number);
}

static bool parse_bytes(Words *words, Statement *statement) {
    return words_values(words, 0xFF, false, statement) &&
           (statement->value_count || FAIL(words->error, "'%s' needs a byte", words->verb));
}

static bool parse_host_pin(Words *words, Statement *statement) {
    const Chip *chip = words->setup->chip;
    const char *names[33] = {0};
    size_t count = 0;
    for (size_t i = 0; i < chip->port_count; i++) {
        if (port_pins(&chip->ports[i]) & chip->host_pins) {
            names[count++] = chip->ports[i].name;
        }
    }
    unsigned choice = 0;
    if (!words_choice(words, names, &choice)) {
        return false;
    }
    statement->number = port_pins(chip_port(chip, names[choice]));
    return true;
}

static bool parse_pin(Words *words, Statement *statement) {
    unsigned level = 0;
    const bool parsed = parse_host_pin(words, statement) &&
                        words_choice(words, (const char *const[]){"0", "1", NULL}, &level);
    statement->flag = level;
    return parsed;
}

static bool parse_pulse(Words *words, Statement *statement) {
    return parse_host_pin(words, statement) && parse_timed(words, statement);
}

static bool parse_scale(Words *words, uint64_t *scale) {
    char *word = NULL;
    const char *rest = NULL;
    return words_word(words, "a number after 'scale'", &word) &&
           ((parse_scaled(word, MILLIONTHS, scale, &rest) && !*rest && *scale > 0 &&
             *scale <= (uint64_t)MILLIONTHS * MILLIONTHS) ||
            FAIL(words->error, "the scale must be from 0.000001 to 1000000, not '%s'", word));
}

static bool parse_replay(Words *words, Statement *statement) {
    char *word = NULL;
    if (!words_word(words, "a file", &word)) {
        return false;
    }
    statement->path = copy_string(word);
    statement->number = MILLIONTHS;
    while ((word = words_take(words))) {
        if (strncasecmp(word, "scale=", strlen("scale=")) == 0) {
            return FAIL(words->error, "write the scale with a space: scale %s",
                        strchr(word, '=') + 1);
        }
        if (strchr(word, '=')) {
            strings_add(&statement->maps, "%s", word);
        } else if (strcasecmp(word, "scale") != 0) {
            return FAIL(words->error, "'%s' is neither PIN=NAME nor 'scale'", word);
        } else if (!parse_scale(words, &statement->number)) {
            return false;
        }
    }
    return statement->maps.count ||
           FAIL(words->error, "'replay' needs to know which signal goes to which pin: PIN=NAME");
}

static bool parse_baud(Words *words, Statement *statement) {
    const char *word = words->next;
    if (word && (*word == '+' || *word == '-' || strchr(word, '%'))) {
        int64_t deviation = 0;
        if (!words_percent(words, &deviation)) {
            return false;
        }
        statement->number = NOMINAL_MILLIBAUD * (uint64_t)(MILLIONTHS + deviation) / MILLIONTHS;
    } else {
        const char *rest = "";
        if (!words_take(words) || !parse_scaled(word, 1000, &statement->number, &rest) || *rest) {
            return FAIL(words->error, "'baud' needs a rate like 9936, or an error like +3.5%%");
        }
    }
    return (statement->number >= SLOWEST_BAUD * 1000ul &&
            statement->number <= FASTEST_BAUD * 1000ul) ||
           FAIL(words->error, "the baud rate must be from %d to %d", SLOWEST_BAUD, FASTEST_BAUD);
}

static bool parse_select(Words *words, Statement *statement) {
    if (words_accept(words, "all")) {
        statement->number = UINT64_MAX;
        return true;
    }
    if (words_accept(words, "none")) {
        return true;
    }
    do {
        uint64_t chip = 0;
        if (!words_count(words, "a chip's number", 0, words->setup->instances - 1, &chip)) {
            return false;
        }
        statement->number |= (uint64_t)1 << chip;
    } while (words->next);
    return true;
}

static bool parse_read(Words *words, Statement *statement) {
    uint32_t command = 0;
    if (!words_hex(words, "a command byte", 0, 0xFF, &command)) {
        return false;
    }
    statement_add_value(statement, (int32_t)command);
    return words_count(words, "the number of bytes to read", 1, MAX_VALUES, &statement->other);
}

static bool parse_abort(Words *words, Statement *statement) {
    uint64_t bits = 0;
    const bool parsed = words_count(words, "the number of bits", 0, 7, &bits);
    statement->number = 8 - bits;
    return parsed && parse_bytes(words, statement);
}

static bool parse_clock_idle(Words *words, Statement *statement) {
    unsigned choice = 0;
    const bool parsed = words_choice(words, (const char *const[]){"high", "low", NULL}, &choice);
    statement->flag = choice;
    return parsed;
}

static bool parse_timing(Words *words, Statement *statement) {
    const char *names[SERIAL_TIMES + 3] = {[SERIAL_TIMES] = "limits", "default"};
    for (unsigned i = 0; i < SERIAL_TIMES; i++) {
        names[i] = serial_times[i].name;
        statement_add_value(statement, ANY_VALUE);
    }
    do {
        unsigned choice = 0;
        Time time = 0;
        if (!words_choice(words, names, &choice)) {
            return false;
        }
        for (unsigned i = 0; choice >= SERIAL_TIMES && i < SERIAL_TIMES; i++) {
            statement->values[i] =
                (int32_t)(choice == SERIAL_TIMES ? serial_times[i].limit : DEFAULT_SERIAL_TIME);
        }
        if (choice < SERIAL_TIMES) {
            if (!words_time(words, &time)) {
                return false;
            }
            if (time == 0 || time > SECOND) {
                return FAIL(words->error, "'%s' must be from 1 ns to 1 s", names[choice]);
            }
            statement->values[choice] = (int32_t)time;
        }
    } while (words->next);
    return true;
}

static bool parse_command(Words *words, const Command *command, Statement *statement) {
    const uint32_t mask = command->operand_mask;
    uint32_t operand = 0;
    statement->kind = DO_SEND;
    if (mask && !words_hex(words, "its address or setting", command->first & mask,
                           command->last & mask, &operand)) {
        return false;
    }
    statement_add_value(statement, (int32_t)((command->first & ~mask) | operand));
    if (!words_values(words, 0xFF, false, statement)) {
        return false;
    }
    const size_t data = statement->value_count - 1;
    if (data < command->least_data || data > command->most_data) {
        return FAIL(words->error, "%s takes %s%u data byte%s%s, not %zu", command->name,
                    command->least_data < command->most_data ? "at most " : "", command->most_data,
                    command->most_data == 1 ? "" : "s", mask ? " after its address or setting" : "",
                    data);
    }
    if (data == 0 && command->fixed_data >= 0) {
        statement_add_value(statement, command->fixed_data);
    }
    return true;
}

enum {
    UART = 1 << HOST_UART,
    SERIAL = 1 << HOST_SERIAL,
    BOTH = UART | SERIAL
};

static const struct {
    const char *name;
    unsigned hosts;
    StatementKind kind;
    bool (*parse)(Words *words, Statement *statement);
} verbs[] = {
    {"wait", BOTH, DO_WAIT, parse_timed},
    {"send", BOTH, DO_SEND, parse_bytes},
    {"expect", BOTH, EXPECT_LEDS, parse_expectation},
    {"press", BOTH, DO_KEYS, parse_keys},
    {"release", BOTH, DO_KEYS, parse_keys},
    {"bounce", BOTH, DO_BOUNCE, parse_time_or_off},
    {"power", BOTH, DO_SET_PIN, parse_power},
    {"pin", BOTH, DO_SET_PIN, parse_pin},
    {"pulse", BOTH, DO_PULSE, parse_pulse},
    {"repeat", BOTH, DO_REPEAT, parse_repeat},
    {"end", BOTH, DO_END, parse_nothing},
    {"show", BOTH, DO_SHOW, parse_show},
    {"replay", BOTH, DO_REPLAY, parse_replay},
    {"baud", UART, DO_BAUD, parse_baud},
    {"gap", UART, DO_GAP, parse_time_or_off},
    {"broken", UART, DO_SEND_BROKEN, parse_bytes},
    {"select", UART, DO_SELECT, parse_select},
    {"read", SERIAL, DO_SEND, parse_read},
    {"abort", SERIAL, DO_SEND, parse_abort},
    {"clk-idle", SERIAL, DO_CLOCK_IDLE, parse_clock_idle},
    {"timing", SERIAL, DO_TIMING, parse_timing},
};

static const Command *command_named(const Chip *chip, const char *name) {
    for (size_t i = 0; i < chip->command_count; i++) {
        if (strcasecmp(name, chip->commands[i].name) == 0) {
            return &chip->commands[i];
        }
    }
    return NULL;
}

bool refuse_verb(Words *words, Suggestion *suggestion) {
    const Chip *chip = words->setup->chip;
    for (ChipList other = words->chips; *other; other++) {
        if (command_named(*other, words->verb)) {
            return FAIL(words->error, "%s is a command of %s, not of %s", words->verb,
                        (*other)->title, chip->title);
        }
    }
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        suggestion_offer(suggestion, verbs[i].name);
    }
    for (size_t i = 0; i < chip->command_count; i++) {
        suggestion_offer(suggestion, chip->commands[i].name);
    }
    error_set(words->error, "unknown statement '%s'", words->verb);
    suggestion_append(suggestion, words->error);
    return false;
}

static size_t verb_index(const char *name) {
    size_t index = 0;
    while (index < COUNT_OF(verbs) && strcasecmp(name, verbs[index].name) != 0) {
        index++;
    }
    return index;
}

bool is_statement(const Chip *chip, const char *verb) {
    return verb_index(verb) < COUNT_OF(verbs) || command_named(chip, verb);
}

bool parse_statement(Words *words, Statement *statement) {
    const Chip *chip = words->setup->chip;
    const size_t i = verb_index(words->verb);
    if (i == COUNT_OF(verbs)) {
        return parse_command(words, command_named(chip, words->verb), statement);
    }
    if (!(verbs[i].hosts >> chip->host & 1)) {
        return FAIL(words->error, "'%s' is not for %s", verbs[i].name, chip->title);
    }
    statement->kind = verbs[i].kind;
    return verbs[i].parse(words, statement) && words_end(words);
}
