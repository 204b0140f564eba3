// The syntax of --map for a design: `PIN[RANGE].ROLE=~NAME[RANGE]`, or a number on the right.
#ifndef BCSIM_CORE_MAP_ENTRY_H
#define BCSIM_CORE_MAP_ENTRY_H

#include <stdint.h>

#include "util/memory.h"

typedef enum {
    ROLE_VALUE,
    ROLE_ENABLE,   // .oe
    ROLE_READBACK, // .in
    ROLE_COUNT
} Role;

typedef struct {
    char name[128];
    bool has_range;
    int left;
    int right;
} MapName;

typedef struct {
    MapName pin;
    Role role;
    bool inverted;
    bool is_constant;
    uint64_t constant;
    MapName port;
} MapEntry;

// Adds the entries of comma-separated lists, without their spaces.
void map_split(const StringList *lists, StringList *entries);
bool map_entry_parse(const char *text, MapEntry *entry, Error *error);

#endif
