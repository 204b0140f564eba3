// Finds pins by their names, however a simulator or a person spells them.
#ifndef BCSIM_SOURCES_TRACE_PIN_NAMES_H
#define BCSIM_SOURCES_TRACE_PIN_NAMES_H

#include "sources/trace/wiring.h"

Wire variable_wire(const VcdVariable *variable, int32_t index);

// `rivals` gets a second variable for a wire, where one has as good a claim as the first.
void wires_in_scope(const Vcd *vcd, const Chip *chip, uint32_t scope, Wire wires[WIRE_COUNT],
                    const VcdVariable *rivals[WIRE_COUNT]);

typedef enum {
    MATCH_NONE,
    MATCH_END, // the path ends with a separator and `end`
    MATCH_WHOLE
} PathMatch;

// For the path of `name`, which is in `scope`. A slash is as good as a dot.
PathMatch match_path(const Vcd *vcd, uint32_t scope, const char *name, const char *end,
                     bool any_case);
// "tb.dut" and "tb.dut.tx". The caller frees them.
char *scope_path(const Vcd *vcd, uint32_t scope);
char *variable_path(const Vcd *vcd, const VcdVariable *variable);

#endif
