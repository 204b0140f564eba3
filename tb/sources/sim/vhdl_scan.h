// A light scan of VHDL, for what GHDL doesn't tell: the top entity's declaration.
#ifndef BCSIM_SOURCES_SIM_VHDL_SCAN_H
#define BCSIM_SOURCES_SIM_VHDL_SCAN_H

#include "core/chip.h"

// A generic or a port.
typedef struct {
    char *name;
    Direction direction;
    char *type;  // as written, with any constraint
    char *value; // its default, or NULL
} VhdlItem;

typedef struct {
    VhdlItem *items;
    size_t count;
} VhdlItems;

typedef struct {
    char *name;
    char *context; // the library and use clauses before it
    VhdlItems generics;
    VhdlItems ports;
} VhdlEntity;

// Takes `wanted`, or if that is NULL the one entity with ports that no other uses, or else
// `fallback`. The entity is to be freed even if this fails.
bool vhdl_find_top(VhdlEntity *entity, const char *source, const char *wanted, const char *fallback,
                   Error *error);
void vhdl_entity_free(VhdlEntity *entity);

// It has `after` or `wait for`, and so may make its own clock.
bool vhdl_has_delays(const char *source);
// The statement on that line is in a process with a sensitivity list, or names a signal or port.
bool vhdl_is_triggered(const char *source, unsigned long line);

#endif
