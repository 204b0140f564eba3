// The words of one scenario line, and the values that they spell.
#ifndef BCSIM_SOURCES_SCENARIO_WORDS_H
#define BCSIM_SOURCES_SCENARIO_WORDS_H

#include "sources/scenario/statement.h"

typedef struct {
    char *rest;
    char *next; // the next word, or NULL
    const char *verb;
    ChipList chips;
    const ScenarioSetup *setup;
    Time frame;
    Error *error;
} Words;

void words_begin(Words *words, char *line);
char *words_take(Words *words);
// Takes the next word if it is this one.
bool words_accept(Words *words, const char *word);

// The rest set the error when they return false. `what` names the missing or wrong thing.
bool words_end(Words *words);
bool words_word(Words *words, const char *what, char **word);
// `choices` ends with NULL.
bool words_choice(Words *words, const char *const *choices, unsigned *chosen);
bool words_count(Words *words, const char *what, uint64_t least, uint64_t most, uint64_t *count);
bool words_time(Words *words, Time *time);
bool words_percent(Words *words, int64_t *millionths);
bool words_hex(Words *words, const char *what, uint32_t least, uint32_t most, uint32_t *value);
// These two take the rest of the line.
bool words_values(Words *words, uint32_t most, bool any_allowed, Statement *statement);
bool words_keys(Words *words, KeySet *keys);

void statement_add_value(Statement *statement, int32_t value);

#endif
