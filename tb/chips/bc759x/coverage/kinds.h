// The datasheets' commands, sorted into kinds, and how the coverage model numbers them.
#ifndef BCSIM_CHIPS_BC759X_COVERAGE_KINDS_H
#define BCSIM_CHIPS_BC759X_COVERAGE_KINDS_H

#include "util/units.h"

// A chip's kinds come in this order, so "the kinds before a role" are numbered from 0.
typedef enum {
    ROLE_LIGHT, // can light an LED of a blank display
    ROLE_EDIT,  // changes only a picture that is there
    ROLE_BLINK_BITS,
    ROLE_BLINK_DIGITS,
    ROLE_DIM,
    ROLE_SWITCHES,
    ROLE_SEND_0,
    ROLE_SPEED,
    ROLE_RESET
} Bc759xRole;

typedef struct {
    const char *name;
    Bc759xRole role;
    uint8_t first; // opcode
    uint8_t opcodes;
    uint8_t least; // data byte
    uint16_t values;
} Bc759xKind;

// What is counted of each kind.
typedef enum {
    BY_KIND,
    BY_OPCODE,
    BY_VALUE,
    BY_COMMAND
} Bc759xNumbering;

// Each list ends with RESET.
extern const Bc759xKind bc7591_kinds[];
extern const Bc759xKind bc7595_kinds[];

// A command has its opcode on top. NULL if it is undefined.
const Bc759xKind *bc759x_kind_of(const Bc759xKind *kinds, uint16_t command);
// Whether it changes a part of one register, and so reads it first.
bool bc759x_reads_register(const Bc759xKind *kind);
unsigned bc759x_count_before(const Bc759xKind *kinds, Bc759xNumbering by, Bc759xRole role);
// Of a defined command.
unsigned bc759x_number_of(const Bc759xKind *kinds, Bc759xNumbering by, uint16_t command);
// The inverse. What the numbering leaves open is taken from `filler`, which can be any number.
uint16_t bc759x_numbered(const Bc759xKind *kinds, Bc759xNumbering by, unsigned number,
                         unsigned filler);
// "DECODE_WT", "DECODE_WT (85)", "DECODE_WT (.. 3C)" or "DECODE_WT (85 3C)".
Label bc759x_number_label(const Bc759xKind *kinds, Bc759xNumbering by, unsigned number);

#endif
