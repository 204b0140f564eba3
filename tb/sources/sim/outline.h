// What Verilog text defines and what it uses, by a light scan. It chooses files and the top; what
// is in a module comes from the simulator.
#ifndef BCSIM_SOURCES_SIM_OUTLINE_H
#define BCSIM_SOURCES_SIM_OUTLINE_H

#include "core/chip.h"
#include "sources/sim/token.h"

// A module, interface, primitive or package.
typedef struct {
    char *name;
    Token keyword; // the first and last of it, in the text
    Token end;
    size_t text_number;
    bool has_ports; // a testbench has none
    bool is_empty;  // it has outputs, and nothing to drive them
    bool has_delays;
    bool is_reached;
    StringList outputs;
    StringList uses; // a name for each instance or package reference, and a few that are neither
} Unit;

typedef struct {
    Unit *units;
    size_t count;
    size_t text_count;
} Outline;

// The text may be preprocessed or not. What it uses outside any unit goes to one that has no name.
void outline_add(Outline *outline, const char *text);
void outline_free(Outline *outline);
Unit *outline_find(const Outline *outline, const char *name);
// Sets `is_reached` in the unit and all below it.
void outline_reach(const Outline *outline, Unit *unit);

// Takes `wanted`. If that is NULL, it takes the one module with ports that no other such uses,
// among the first `count` units, or else the one with the chip's name or outputs. `chip` may be
// NULL.
Unit *outline_top(const Outline *outline, size_t count, const char *wanted, const Chip *chip,
                  Error *error);

bool strings_have(const StringList *list, const char *text);

#endif
