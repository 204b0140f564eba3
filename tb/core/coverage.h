// Functional coverage. A bin is hit only when its effect was judged at the pins, before anything
// overwrote it.
#ifndef BCSIM_CORE_COVERAGE_H
#define BCSIM_CORE_COVERAGE_H

#include "util/memory.h"
#include "util/units.h"

// How much stimulus a run has.
typedef enum {
    EFFORT_QUICK, // the written scenarios alone
    EFFORT_DEFAULT,
    EFFORT_THOROUGH
} Effort;

enum {
    MAX_BINS = 1 << 17 // in all of a chip's groups
};

typedef struct {
    const char *name;    // "opcodes"
    const char *meaning; // "every opcode with every address"
    unsigned bins;
    Effort effort;                   // the least that fills it
    Label (*bin_name)(unsigned bin); // "DECODE_WT 05"
} CoverGroup;

typedef struct {
    const CoverGroup *groups;
    size_t group_count;
} CoverModel;

// Plain data, so that it can be copied between processes. The groups' bins follow one another.
typedef struct {
    uint64_t words[MAX_BINS / 64];
} Coverage;

// A quick run is measured by the default run's bins.
static inline bool group_applies(const CoverGroup *group, Effort effort) {
    return group->effort <= EFFORT_DEFAULT || effort == EFFORT_THOROUGH;
}

void coverage_hit(Coverage *coverage, const CoverModel *model, size_t group, unsigned bin);
bool coverage_has(const Coverage *coverage, const CoverModel *model, size_t group, unsigned bin);
unsigned coverage_count(const Coverage *coverage, const CoverModel *model, size_t group);
void coverage_merge(Coverage *total, const Coverage *part);

#endif
