// The results of `run` or `check`, as the console, JUnit and HTML writers take them.
#ifndef BCSIM_OUTPUTS_REPORT_SUMMARY_H
#define BCSIM_OUTPUTS_REPORT_SUMMARY_H

#include "board/leds.h"
#include "core/checker.h"

enum {
    MAX_CHIPS = 8,
    MOMENT_SAMPLES = 1024
};

typedef enum {
    RESULT_PASSED,
    RESULT_FAILED,
    RESULT_LEFT_OUT, // it holds only for the reference
    RESULT_ERROR     // bad input or a tool failed, so there is no verdict
} ResultKind;

// What the board showed: at the first picture that was wrong, or else at the end.
typedef struct {
    bool has_actual;
    bool has_expected;
    Picture actual;
    Picture expected;
} Pictures;

// The pins around the first failure. Each entry holds until the next, and the last until `end`.
typedef struct {
    Time failed_at;
    Time end;
    bool compares; // `expected` is the model's or the vector's; otherwise it repeats `actual`
    size_t count;
    struct {
        Time time;
        Pins expected;
        Pins actual;
    } samples[MOMENT_SAMPLES];
} Moment;

// One scenario, vector file or trace.
typedef struct {
    char *name;
    const Chip *chip;
    const Board *board;
    uint32_t clock_hz; // 0 for a trace
    ResultKind kind;
    bool is_generated;
    char *message; // NULL, or why it didn't pass: lines, of which the first can stand alone
    Time simulated;
    uint64_t cycles;
    double seconds;
    unsigned expectations; // that were judged
    unsigned left_out;     // expectations that hold only for the reference
    Pictures pictures;
    Moment *moment; // or NULL
} Result;

typedef struct {
    const Chip *chip;
    RuleResult results[MAX_RULES];
    const char *failed_in[MAX_RULES]; // the name of the result with each rule's first failure
    Coverage coverage;                // of the results that passed
} ChipResults;

typedef struct {
    bool is_trace;     // then the rules are what is counted, and not the results
    bool requires_all; // of a trace's rules to have been exercised, or of a run's bins to be hit
    const char *level;
    const char *command;
    char *design;        // "our RTL", "my_chip (my.v)", or the trace
    char *tool;          // "Verilator 5.006", or NULL
    char *line_coverage; // in words, or NULL
    uint64_t seed;
    Effort effort;
    bool has_suite; // the bundled one, whose coverage is told
    bool is_whole;  // all of that, and not a part
    bool is_shard;  // of a run that judges something, though this part may not
    Result *results;
    size_t result_count;
    size_t not_run; // because the run stopped early
    ChipResults chips[MAX_CHIPS];
    size_t chip_count;
} Summary;

typedef struct {
    size_t passed;
    size_t failed;
    size_t skipped; // left out, or not exercised
    size_t errors;
} Tally;

// Takes over what the result points to. The last two may be NULL.
const Result *summary_add(Summary *summary, const Result *result, const RuleResult *results,
                          const Coverage *coverage);
ChipResults *summary_chip(Summary *summary, const Chip *chip);
Tally summary_tally(const Summary *summary);
// Nothing judged is not a pass.
Status summary_status(const Summary *summary);
// NULL, or why there is no verdict though nothing went wrong.
const char *summary_doubt(const Summary *summary);
// NULL, or why the coverage makes it no sign-off.
const char *summary_caveat(const Summary *summary);
// Whether every bin should be hit: all of the generated stimulus has run, and passed.
bool summary_should_be_full(const Summary *summary);
// The first few of a group's bins that were not hit.
void summary_list_holes(const ChipResults *chip, size_t group, unsigned most, Buffer *text);
void summary_free(Summary *summary);

#endif
