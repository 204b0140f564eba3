// Failures in words.
#ifndef BCSIM_RUN_EXPLAIN_H
#define BCSIM_RUN_EXPLAIN_H

#include "bench/bench.h"

// `reference` is "model" or "vector". `last_command` may be empty, and `path` NULL.
void explain_mismatch(const Bench *bench, const char *reference, const char *path,
                      const char *last_command, Buffer *text);

// The rule that failed first, or MAX_RULES if none did.
size_t first_failed_rule(const Chip *chip, const RuleResult *results);
// "rule picture".
Label rule_cause(const Chip *chip, size_t rule);
void explain_rule(const Chip *chip, const RuleResult *results, size_t rule, Buffer *text);
// A line that names the rules that failed, but for `told`, if there are any.
void explain_later_rules(const Chip *chip, const RuleResult *results, size_t told, Buffer *text);

#endif
