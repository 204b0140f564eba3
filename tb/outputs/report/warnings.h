// Counts warnings by their kind, so that a flood of one can't hide another.
#ifndef BCSIM_OUTPUTS_REPORT_WARNINGS_H
#define BCSIM_OUTPUTS_REPORT_WARNINGS_H

#include "core/event.h"

enum {
    MOST_WARNING_KINDS = 64,
    WARNINGS_TOLD = 3 // of each kind
};

typedef struct {
    const char *topic;
    uint64_t count;
    uint64_t told[WARNINGS_TOLD]; // hashes of their words
    unsigned told_count;
} WarningKind;

typedef struct {
    WarningKind kinds[MOST_WARNING_KINDS];
    size_t kind_count;
} Warnings;

// Returns whether to tell it: it is one of the first few of its kind, and in new words.
bool warnings_note(Warnings *warnings, const Event *event);
// A line on stdout for each kind that has more than were told.
void warnings_print_repeats(const Warnings *warnings);

#endif
