// The datasheet's rules, and what a run found for each.
#ifndef BCSIM_CORE_VERDICT_H
#define BCSIM_CORE_VERDICT_H

#include "core/sample.h"
#include "util/error.h"

enum {
    MAX_RULES = 32
};

typedef struct {
    const char *name;    // "scan-rate"
    const char *section; // of the datasheet
    const char *limit;   // "88.4 to 97.7 Hz"
    const char *unit;    // of the measured value, or NULL if the rule has none
} Rule;

// Plain data, so that it can be copied between processes.
typedef struct {
    uint64_t checks; // 0: the rule was not exercised
    uint64_t failures;
    uint64_t measurements;
    double least;
    double most;
    Time failed_at;        // the first failure,
    char failure[240];     // and its words: "scan rate 75.8 Hz, allowed 88.4 to 97.7"
    char skip_reason[160]; // why the stream can't show this rule, if so: "no high-Z in the trace"
    char warning[200];     // the first about the design: it passes, but its maker should know
} RuleResult;

static inline void result_pass(RuleResult *result) {
    result->checks++;
}

void result_fail(RuleResult *result, Time time, const char *format, ...) PRINTF_LIKE(3);
// Records a value. It is not a check by itself.
void result_measure(RuleResult *result, double value);
void result_skip(RuleResult *result, const char *format, ...) PRINTF_LIKE(2);
void result_warn(RuleResult *result, const char *format, ...) PRINTF_LIKE(2);
void result_merge(RuleResult *total, const RuleResult *part);

// "pass", "FAIL" or "not exercised".
const char *result_word(const RuleResult *result);
// "92.9 Hz", "0.3 to 82.6 %", or "1520 checks" for a rule with no value.
Label result_measured(const RuleResult *result, const Rule *rule);

#endif
