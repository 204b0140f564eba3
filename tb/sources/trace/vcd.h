// Reads a VCD: its declarations into memory, and then its changes one at a time.
#ifndef BCSIM_SOURCES_TRACE_VCD_H
#define BCSIM_SOURCES_TRACE_VCD_H

#include "core/bit_range.h"
#include "sources/trace/name_table.h"
#include "sources/trace/vcd_words.h"
#include "util/units.h"

#define FEMTOSECONDS_PER_NS 1000000u
#define LONGEST_TIME 1e18 // ns

typedef enum {
    MADE_BY_EITHER,
    MADE_BY_SIMULATOR,
    MADE_BY_ANALYSER
} Maker;

typedef enum {
    VCD_BITS,
    VCD_REAL,
    VCD_TEXT
} VcdType;

// Several variables are one signal if they share an identifier code.
typedef struct {
    char *name; // without its range
    VcdType type;
    uint32_t width;
    BitRange range; // [width-1:0] if none is given
    uint32_t signal;
    uint32_t scope;
    uint32_t next; // in its scope
} VcdVariable;

// Scope 0 is the root. One with no name is part of its parent. Lists end with NO_INDEX.
typedef struct {
    const char *name;
    uint32_t path_length; // of "tb.dut". The paths themselves could take gigabytes.
    uint32_t parent;
    uint32_t first_child;
    uint32_t next_sibling;
    uint32_t first_variable;
    uint32_t last_variable;
} VcdScope;

typedef struct {
    uint64_t whole;
    uint32_t billionths;
} VcdTicks;

typedef struct {
    char *name; // for messages
    VcdWords words;
    uint64_t timescale; // in femtoseconds
    bool has_timescale;
    Maker maker;        // as far as the declarations tell
    uint64_t sample_hz; // of the logic analyser, or 0
    VcdScope *scopes;
    NameTable scope_paths; // each as its parent's number and its name
    VcdVariable *variables;
    size_t variable_count;
    NamePool variable_names;
    NameTable codes; // numbers the signals
    uint8_t *marks;  // by signal. The caller sets those whose changes it wants to other than 0.

    VcdTicks now;
    bool has_time;
    long double origin; // the first time if that is negative; `now` counts from it
    uint64_t last_tick; // that is within the limit on time
    bool time_moved;
    bool in_section; // $dumpvars or the like, until its $end
} Vcd;

typedef enum {
    VCD_CHANGE,
    VCD_DUMP_OFF,
    VCD_DUMP_ON,
    VCD_END,
    VCD_ERROR
} VcdRead;

typedef struct {
    bool is_later; // than the last thing that vcd_next returned. Not only for VCD_CHANGE.
    uint32_t signal;
    VcdType type;
    bool is_scalar; // written as "1!", not as "b1 !"
    VcdWord value;  // without its b, r or s; lasts until the next call
} VcdChange;

// Reads the declarations. Call vcd_free even if it fails. The descriptor stays the caller's.
bool vcd_start(Vcd *vcd, int descriptor, const char *name, Error *error);
void vcd_free(Vcd *vcd);
// The scope of that name at the top, or NO_INDEX.
uint32_t vcd_top_scope(const Vcd *vcd, const char *name);
// A scope is inside itself.
bool vcd_scope_is_inside(const Vcd *vcd, uint32_t inner, uint32_t outer);
VcdRead vcd_next(Vcd *vcd, VcdChange *change, Error *error);
// Rounded to the nearest nanosecond.
Time vcd_time(const Vcd *vcd);

// Puts the file and line in front of the error. Returns false.
bool vcd_locate(const Vcd *vcd, Error *error);
// For a file that ends, or can't be read on, inside `what`. Returns false.
bool vcd_cut_short(const Vcd *vcd, const char *what, Error *error);
// A word as it is safe to print.
Label vcd_quote(VcdWord word);

#define VCD_FAIL(vcd, error, ...) (error_set(error, __VA_ARGS__), vcd_locate(vcd, error), false)

#endif
