// The grammar of --map and of `replay`, for designs and traces alike:
//
//     entry:  PIN[RANGE].ROLE=SOURCE,SOURCE...     the highest bits first, perhaps in braces
//     source: ~NAME[RANGE], or a number
#ifndef BCSIM_CORE_MAP_ENTRY_H
#define BCSIM_CORE_MAP_ENTRY_H

#include "core/chip.h"

enum {
    LONGEST_MAP_NAME = 8192 // the path of a variable in a trace
};

typedef enum {
    ROLE_VALUE,
    ROLE_ENABLE,   // .oe
    ROLE_READBACK, // .in, or _in
    ROLE_COUNT
} Role;

typedef struct {
    char name[LONGEST_MAP_NAME];
    bool has_range;
    int left;
    int right;
} MapName;

// The pin, and one of its sources.
typedef struct {
    MapName pin;
    Role role;
    bool inverted;
    bool is_constant; // `port` has the digits too, which in a trace may be a channel's name
    uint64_t constant;
    MapName port;
    const char *more; // the sources after this one, in the text that was parsed; or NULL
} MapEntry;

// Adds the entries of comma-separated lists. An item with no `=` goes on the entry before it.
void map_split(const StringList *lists, StringList *entries);
// Gives the first source.
bool map_entry_parse(const char *text, MapEntry *entry, Error *error);
// Moves on to the next, while there is `more`.
bool map_entry_next(MapEntry *entry, Error *error);

// Rewrites a pin such as DIG3, DP or dig_in as a port's name, range and role. Returns that port, or
// NULL with no change if the name is no pin, or that of several.
const Port *map_entry_resolve(MapEntry *entry, const Chip *chip);

#endif
