// The scenarios that bcsim writes: those of a chip's generators, and random ones.
#ifndef BCSIM_SOURCES_RANDOM_GENERATED_H
#define BCSIM_SOURCES_RANDOM_GENERATED_H

#include "sources/random/stimulus.h"

// All that decides the text of one.
typedef struct {
    const Chip *chip;
    const Generator *generator; // NULL for a random scenario
    uint64_t seed;
    Effort effort;
    bool beyond_datasheet;
    unsigned index;
    const Coverage *covered; // NULL, or what the run has so far: then it fills holes
    uint64_t random_number;  // of a random scenario, from 1
} Recipe;

unsigned generated_count(const Recipe *recipe);
// The caller frees the text. It is NULL if there is no hole to fill.
char *generated_scenario(const Recipe *recipe, Time frame);

#endif
