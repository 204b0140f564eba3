// Everything that the bench knows of a chip. The descriptors are in tb/chips/.
#ifndef BCSIM_CORE_CHIP_H
#define BCSIM_CORE_CHIP_H

#include <stddef.h>

#include "bc_pins.h"
#include "core/sample.h"
#include "util/error.h"
#include "util/memory.h"

typedef enum {
    PORT_INPUT,
    PORT_OUTPUT,
    PORT_INOUT
} Direction;

// A port of the chip's module, `osc` apart.
typedef struct {
    const char *name;
    Direction direction;
    unsigned bit; // of its lowest pin in `Pins`; for an inout, of the chip's drive
    unsigned width;
    unsigned low_index; // 1 for k[2:1]
    unsigned board_bit; // for an inout: where the board's level is, 0 for pulled low and 1 for not
} Port;

// What a Part's numbers are.
typedef enum {
    PART_DIGITS,       // registers
    PART_ANODE_DIGITS, // segment lines; segment A is on digit line 0
    PART_EXTENDED,     // groups
    PART_LAMP,         // groups: the top bit of the last register, which no extended digit uses
    PART_DOTS,         // registers, each a column
    PART_ICONS         // indexes into `icons`
} PartKind;

// Counted from 1, as in GR1 and SG8.
typedef struct {
    uint8_t grid;
    uint8_t segment;
} Icon;

// Some of what a person sees on a board. The parts of one row stand from left to right.
typedef struct {
    uint8_t row;
    PartKind kind;
    uint8_t first; // the leftmost; the numbers may fall
    uint8_t last;
    uint32_t fixed_points; // one bit a register: points that are wired to the supply
    const Icon *icons;
} Part;

// The datasheet's name for a pin, where that isn't its port's name and index.
typedef struct {
    const char *name;
    unsigned bit;
} PinAlias;

// One of the datasheet's application circuits.
typedef struct {
    const char *name;
    const char *title;
    unsigned segment_lines; // how many are wired, from line 0
    // With extended digits: which digit line cathodes each of their segments A to G.
    const uint8_t *extended_wiring;
    const Part *parts;
    size_t part_count;
} Board;

// Key value = rows * column + row. A column is a segment line.
typedef struct {
    unsigned columns;
    unsigned rows;
    unsigned row_bit; // of row 0 among the inputs
    bool active_high; // columns strobe high against pull-downs, not low against pull-ups
    bool can_contend; // a high column can fight a low one through keys that have no diode
} KeyMatrix;

// Segment lines that come from a chain of 74HC164. Both pins are 0 if there is none.
typedef struct {
    uint32_t clock_pin;
    uint32_t data_pin;
} ShiftChain;

// A command as the datasheet names it. An alias comes after the name that decoders show.
typedef struct {
    const char *name;
    uint8_t first; // the range of its first byte
    uint8_t last;
    uint8_t operand_mask; // the bits of the first byte that hold an address or setting
    uint8_t least_data;   // bytes that follow
    uint8_t most_data;
    int16_t fixed_data; // the byte that follows if none is given, or -1
} Command;

typedef enum {
    HOST_UART,
    HOST_SERIAL // STB, CLK and DIN
} HostKind;

// The golden model, behind one signature for all chips.
typedef struct {
    size_t size;
    bool (*init)(void *model, uint32_t clock_hz);
    bc_outputs_t (*drive)(void *model, uint32_t inputs);
    uint64_t (*run)(void *model, uint64_t max_cycles, bc_outputs_t *outputs);
    // What it is doing, in words: "digit 3, position 150: shifting bit 4 of register 1B".
    void (*explain)(const void *model, Buffer *text);
} ModelCalls;

typedef struct CheckerKind CheckerKind;
typedef struct Stimulus Stimulus;

typedef struct {
    const char *name;  // of the chip on the command line, and of its module
    const char *title; // as the datasheet writes it
    uint32_t reference_hz;
    Time frame;         // the datasheet's, or else the reference's longest
    bool frame_is_open; // another design's frame can have any length, and is measured

    const Port *ports;
    size_t port_count;
    const PinAlias *pin_aliases; // NULL, or ends with a NULL name
    const char *digit_port;      // whose name and numbering the digit lines have
    uint32_t input_pins;         // with the board's side of inouts
    uint32_t output_pins;
    uint32_t host_pins;       // the inputs that don't come from the key matrix, por_n included
    uint32_t open_drain_pins; // may never be driven high
    uint32_t idle_inputs;     // with the power on, no key closed and the host silent
    uint32_t serial_clock_pin;

    // Digit line d and segment line s light bit s % register_bits of register
    // digits * (s / register_bits) + d.
    unsigned digits;
    unsigned register_bits;
    bool has_grids; // its datasheet speaks of grids, counted from 1, and not of registers
    ShiftChain chain;
    unsigned segment_bit; // of segment line 0, if there is no chain
    KeyMatrix keys;
    const Board *boards; // the first is the fullest, and the default
    size_t board_count;

    Time ready_time;    // from power-on until any such chip takes commands
    Time sure_key_time; // a change of a key that lasts this long is sure to be reported
    HostKind host;
    const Command *commands;
    size_t command_count;

    const char *frame_probe; // a scenario from which the checker can measure the frame
    const char *timing_rule; // NULL, or the rule that a design breaks if it needs a slower host

    const ModelCalls *model;
    const CheckerKind *checker;
    const Stimulus *stimulus;
} Chip;

// The registry's list, which ends with NULL. The layers below it are given it.
typedef const Chip *const *ChipList;

// Names match in any letter case. These two list what there is when they fail.
const Chip *chip_find(ChipList chips, const char *name, Error *error);
const Board *chip_board(const Chip *chip, const char *name, Error *error);
const Port *chip_port(const Chip *chip, const char *name);

// The command that starts with `first`, followed by `second` (or -1). NULL if it is undefined.
const Command *chip_command(const Chip *chip, uint8_t first, int second);

// How many hex figures a register takes.
static inline int register_figures(const Chip *chip) {
    return (int)(chip->register_bits + 3) / 4;
}

uint32_t port_pins(const Port *port);
// "dig[7:0]", "tx".
Label port_label(const Port *port);
// "dig[3]", "tx". The board's side of an inout is "dig_in[3]".
Label pin_label(const Chip *chip, unsigned bit);

#endif
