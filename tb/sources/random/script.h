// The text of a generated scenario, as it is being written.
#ifndef BCSIM_SOURCES_RANDOM_SCRIPT_H
#define BCSIM_SOURCES_RANDOM_SCRIPT_H

#include "core/chip.h"
#include "core/coverage.h"
#include "sources/random/dice.h"

// For the ranges of script_timed, in ns.
enum {
    US = 1000,
    MS = 1000000
};

typedef struct {
    const Chip *chip;
    bool beyond_datasheet; // it may do what only the reference must cope with
    Effort effort;
    Time frame; // the design's, as measured
    // NULL, or what the run has covered so far: then only the other bins are wanted.
    const Coverage *covered;
    unsigned keys; // of the fullest board
    Dice dice;
    Buffer text;
} Script;

// The same seed and number give the same dice on every machine. The text starts empty.
Script script_begin(const Chip *chip, uint64_t seed, uint64_t number);

#define script_add(script, ...) buffer_add(&(script)->text, __VA_ARGS__)

unsigned script_roll(Script *script, unsigned least, unsigned most);
bool script_one_in(Script *script, unsigned odds);
// A line of `verb` and a time, with each power of two in the range as likely as any other.
void script_timed(Script *script, const char *verb, unsigned least, unsigned most);
// Ends a line with random bytes, which lean to the corner cases.
void script_bytes(Script *script, unsigned count);

#endif
