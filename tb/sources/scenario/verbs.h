// Turns the words after a statement's first into a Statement.
#ifndef BCSIM_SOURCES_SCENARIO_VERBS_H
#define BCSIM_SOURCES_SCENARIO_VERBS_H

#include "sources/scenario/words.h"
#include "util/suggest.h"

bool is_statement(const Chip *chip, const char *verb);
// For a word that is none. `suggestion` has been offered the caller's own verbs.
bool refuse_verb(Words *words, Suggestion *suggestion);
// `words->verb` is the first word, of a statement.
bool parse_statement(Words *words, Statement *statement);
bool parse_expectation(Words *words, Statement *statement);

#endif
