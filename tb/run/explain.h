// Failures in words.
#ifndef BCSIM_RUN_EXPLAIN_H
#define BCSIM_RUN_EXPLAIN_H

#include "bench/bench.h"

// `reference` is "model" or "vector". `last_command` may be empty, and `path` NULL.
void explain_mismatch(const Bench *bench, const char *reference, const char *path,
                      const char *last_command, Buffer *text);

// A line for each rule that failed. Returns the time of the earliest, or TIME_NEVER.
Time explain_rule_failures(const Chip *chip, const RuleResult *results, Buffer *text);

#endif
