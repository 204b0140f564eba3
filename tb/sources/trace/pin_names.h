// Finds pins by their names, however a simulator or a person spells them.
#ifndef BCSIM_SOURCES_TRACE_PIN_NAMES_H
#define BCSIM_SOURCES_TRACE_PIN_NAMES_H

#include "sources/trace/wiring.h"

// A port, the board's side of an inout, or the keys.
typedef struct {
    Label name;
    unsigned first_wire;
    unsigned width;
    unsigned low_index;
    bool is_ours; // only bcsim and its player write it
} WireGroup;

enum {
    MAX_WIRE_GROUPS = FIRST_KEY_WIRE + 1
};

size_t wire_groups(const Chip *chip, WireGroup groups[MAX_WIRE_GROUPS]);
Wire variable_wire(const VcdVariable *variable, int32_t index);

// The wires that a user means by "dig", "dig[3:0]", "DIG3" or "DP", lowest first. Returns how many.
unsigned wires_named(const Chip *chip, const char *name, unsigned wires[WIRE_COUNT]);

// `rivals` gets a second variable for a wire, where one has as good a claim as the first.
void wires_in_scope(const Vcd *vcd, const Chip *chip, uint32_t scope, Wire wires[WIRE_COUNT],
                    const VcdVariable *rivals[WIRE_COUNT]);

// Whether `path` is `end`, or ends with a separator and `end`. A slash is as good as a dot.
bool path_ends_with(const char *path, const char *end, bool any_case);
// "tb.dut.tx". The caller frees it.
char *variable_path(const Vcd *vcd, const VcdVariable *variable);

#endif
