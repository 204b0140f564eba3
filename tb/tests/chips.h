// The descriptors by name, for unit tests that need a real chip.
#ifndef BCSIM_TESTS_CHIPS_H
#define BCSIM_TESTS_CHIPS_H

#include "chips/registry.h"

extern const Chip chip_bc7591;
extern const Chip chip_bc7595;
extern const Chip chip_bct72328s;

#endif
