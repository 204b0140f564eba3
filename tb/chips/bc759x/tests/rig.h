// Shows a checker the pins of the model, which a test can spoil or pass through a capture.
#ifndef BCSIM_CHIPS_BC759X_TESTS_RIG_H
#define BCSIM_CHIPS_BC759X_TESTS_RIG_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "bc7591.h"
#include "bc7595.h"
#include "chips/bc759x/checker/rules.h"
#include "core/checker.h"

typedef struct {
    const char *chip;     // NULL for bc7595
    const char *scenario; // from 330 ms after power-on, unless it is `from_power_on`
    bool from_power_on;
    // NULL, or a scenario whose outputs stand in for the first one's: a chip that misbehaves.
    const char *as_if;
    void (*spoil)(Sample *sample);
    Time tick; // if not 0, `spoil` also gets a sample this often

    // If not 0, the stream begins then, with no por_n and no list of keys.
    Time start;
    Time sample_period; // if not 0, it is a capture of the nets, with no high-Z
    bool released_low;  // how that reads a released segment line
    Time silence;       // after the scenario
} Bc759xTrial;

typedef struct {
    RuleResult results[BC759X_RULE_COUNT];
    char log[4096]; // commands, and warnings with their topics, one a line
} Bc759xOutcome;

// The outcome lasts until the next call.
const Bc759xOutcome *bc759x_try(Bc759xTrial trial);

// No rule fails, and this one passes.
const Bc759xOutcome *bc759x_expect_pass(Bc759xTrial trial, Bc759xRule rule);
// This rule alone fails, with these words.
void bc759x_expect_failure(Bc759xTrial trial, Bc759xRule rule, const char *words);
// No rule fails, and this one is not exercised, for this reason.
const Bc759xOutcome *bc759x_expect_skip(Bc759xTrial trial, Bc759xRule rule, const char *words);
void bc759x_expect_words(const char *text, const char *words);

// Sets pins to '0', '1', 'z' or 'x'.
void bc759x_force(Sample *sample, uint32_t pins, char letter);

#endif
