// Lets a variable hold a z in two states. Each assignment to it is written twice: the variable
// takes z as 0, and its twin takes z as 1.
#ifndef BCSIM_SOURCES_SIM_TWINS_H
#define BCSIM_SOURCES_SIM_TWINS_H

#include "sources/sim/netlist.h"

// Edits the assignments, and adds the twin's initial value, if any, to `initial`.
void twin_assignments(Netlist *netlist, const Signal *signal, Buffer *initial);
// Whether a literal in the word's assignment has been twinned.
bool has_twinned_literal(const Word *word);
// Replaces the literal that starts at the word, or the name of a parameter.
void replace_literal(Word *word, const char *text);

#endif
