// The variables of a wave file, and how their values are spelt.
#ifndef BCSIM_OUTPUTS_WAVE_SIGNALS_H
#define BCSIM_OUTPUTS_WAVE_SIGNALS_H

#include <stdio.h>

#include "core/sample.h"
#include "util/memory.h"

typedef enum {
    SCOPE_MODEL,
    SCOPE_DUT,
    SCOPE_BENCH,
    SCOPE_COUNT
} Scope;

enum {
    SIDES = 2, // the model and the DUT
    MAX_SIGNALS = 128,
    MAX_LETTERS = 48
};

extern const char *const scope_names[SCOPE_COUNT];

// Where the save file shows a signal, in this order.
typedef enum {
    GROUP_MISMATCH,
    GROUP_HOST_WORDS,
    GROUP_CHIP_WORDS,
    GROUP_OUTPUTS,
    GROUP_INPUTS,
    GROUP_COUNT,
    GROUP_HIDDEN
} Group;

typedef struct {
    Label name;
    Scope scope;
    Group group;
    bool is_decoded; // it is in the subscope `decoded`
    bool is_hex;
    unsigned width; // in bits, or 0 for text
    unsigned low_index;
    unsigned letters; // of text
    // The rest is set by signals_add.
    char code[8];
    bool is_string; // Standard VCD has no strings, so there text is a vector of ASCII.
} Signal;

typedef struct {
    Signal items[MAX_SIGNALS];
    unsigned count;
    bool has_strings;
} Signals;

// A value change.
typedef struct {
    char text[8 * MAX_LETTERS + 16];
} Line;

const Signal *signals_add(Signals *signals, Signal signal);
void make_code(size_t number, char code[8]);
void signal_declare(const Signal *signal, FILE *out);
// "[7:0]", or nothing.
Label signal_range(const Signal *signal);

// `letters` has the highest bit first.
Line line_of_letters(const Signal *signal, const char *letters);
Line line_of_pins(const Signal *signal, Pins pins, unsigned first_bit);
// Empty text is drawn as high-Z.
Line line_of_text(const Signal *signal, const char *text);

#endif
