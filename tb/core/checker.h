// A checker watches a pin stream, decodes it into events and checks it against the datasheet's
// rules. It doesn't know where the stream comes from, and its memory doesn't grow with it.
#ifndef BCSIM_CORE_CHECKER_H
#define BCSIM_CORE_CHECKER_H

#include <string.h>

#include "core/chip.h"
#include "core/coverage.h"
#include "core/device.h"
#include "core/event.h"
#include "core/verdict.h"

typedef struct {
    const Chip *chip;
    StreamInfo stream;
    Listener listener;
    // For a chip whose frame is open: its length if that has been measured, or 0.
    Time frame;
    Coverage *coverage; // NULL, or where to note the bins that are hit
    StartState start_state;
} CheckerSetup;

// The first member of each kind's own state, which is one allocation: free() releases it.
typedef struct {
    RuleResult results[MAX_RULES]; // in the order of the kind's rules
    Time frame;                    // the longest measured so far, or 0
} Checker;

// Power-on is known only if the stream has por_n and shows it low. Otherwise the stream starts in
// mid-run, and the chip's state is unknown until commands set it.
struct CheckerKind {
    const Rule *rules;
    size_t rule_count;
    Checker *(*open)(const CheckerSetup *setup);
    void (*sample)(Checker *checker, const Sample *sample);
    // Call after a last sample at the time that the stream ends.
    void (*finish)(Checker *checker);
    CoverModel cover;
};

// Of a rule that the checker has.
static inline size_t rule_index(const CheckerKind *kind, const char *name) {
    size_t index = 0;
    while (strcmp(kind->rules[index].name, name) != 0) {
        index++;
    }
    return index;
}

#endif
