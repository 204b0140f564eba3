// Plays a scenario on a chip's model, under its checker alone.
#ifndef BCSIM_CHIPS_BC759X_COVERAGE_TESTS_PLAY_H
#define BCSIM_CHIPS_BC759X_COVERAGE_TESTS_PLAY_H

#include "core/checker.h"

// Adds to `coverage`, which may be NULL. Returns the name of a rule that failed, or NULL.
const char *play_on_model(const Chip *chip, const char *text, Coverage *coverage);

#endif
