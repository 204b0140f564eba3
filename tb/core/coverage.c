#include "core/coverage.h"

#include <assert.h>

static unsigned place_of(const CoverModel *model, size_t group, unsigned bin) {
    assert(group < model->group_count && bin < model->groups[group].bins);
    while (group-- > 0) {
        bin += model->groups[group].bins;
    }
    assert(bin < MAX_BINS);
    return bin;
}

void coverage_hit(Coverage *coverage, const CoverModel *model, size_t group, unsigned bin) {
    const unsigned place = place_of(model, group, bin);
    coverage->words[place / 64] |= (uint64_t)1 << place % 64;
}

bool coverage_has(const Coverage *coverage, const CoverModel *model, size_t group, unsigned bin) {
    const unsigned place = place_of(model, group, bin);
    return coverage->words[place / 64] >> place % 64 & 1;
}

unsigned coverage_count(const Coverage *coverage, const CoverModel *model, size_t group) {
    unsigned count = 0;
    for (unsigned bin = 0; bin < model->groups[group].bins; bin++) {
        count += coverage_has(coverage, model, group, bin);
    }
    return count;
}

void coverage_merge(Coverage *total, const Coverage *part) {
    for (size_t i = 0; i < COUNT_OF(total->words); i++) {
        total->words[i] |= part->words[i];
    }
}
