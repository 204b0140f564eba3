// The chips that the bench knows.
#ifndef BCSIM_CHIPS_REGISTRY_H
#define BCSIM_CHIPS_REGISTRY_H

#include "core/chip.h"

// Ends with NULL.
extern const Chip *const all_chips[];

#endif
