// Turns the words after a statement's first into a Statement.
#ifndef BCSIM_SOURCES_SCENARIO_VERBS_H
#define BCSIM_SOURCES_SCENARIO_VERBS_H

#include "sources/scenario/words.h"
#include "util/suggest.h"

// `words->verb` is the first word. `suggestion` has been offered the caller's own verbs.
bool parse_statement(Words *words, Suggestion *suggestion, Statement *statement);
bool parse_expectation(Words *words, Statement *statement);

#endif
