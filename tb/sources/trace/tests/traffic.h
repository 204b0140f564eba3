// Constrained-random scenarios of what a product's firmware and its user do.
#ifndef BCSIM_SOURCES_TRACE_TESTS_TRAFFIC_H
#define BCSIM_SOURCES_TRACE_TESTS_TRAFFIC_H

#include "core/chip.h"
#include "sources/random/dice.h"

// Every scenario ends with a key, a whole picture in which segment A is lit somewhere and segment B
// dark, and `quiet` in which to see it. Returns the longest that this ending can take.
Time write_traffic(const Chip *chip, Dice *dice, Time quiet, Buffer *scenario);

#endif
