// How a chip's scenarios are generated. They hold no expectations: the model and the rules judge
// them, so any line can be taken out to shrink a failure.
#ifndef BCSIM_SOURCES_RANDOM_STIMULUS_H
#define BCSIM_SOURCES_RANDOM_STIMULUS_H

#include "sources/random/script.h"

typedef struct {
    void (*write)(Script *script);
    unsigned weight;
    bool beyond_datasheet;
} RandomAction;

// Directed stimulus for some of the chip's coverage model.
typedef struct {
    const char *name; // its scenarios are CHIP/NAME-1, CHIP/NAME-2 and so on
    Effort effort;    // the least that runs it
    // How many scenarios it has for the script's chip and effort. Each starts at power-on.
    unsigned (*count)(const Script *script);
    // Writes one, counted from 0, from after its `chip` line.
    void (*write)(Script *script, unsigned index);
    // NULL, or writes a scenario for its bins that `script->covered` lacks. False if there are
    // none.
    bool (*fill)(Script *script);
    // 0, or about how long each lasts, if they take too long to write for a plan to ask that way.
    Time length;
} Generator;

struct Stimulus {
    void (*random_start)(Script *script); // from power-on until the chip takes commands
    const RandomAction *random_actions;   // ends with a NULL `write`
    const Generator *generators;
    size_t generator_count;
};

#endif
