#include "chips/registry.h"

// One line a chip: the name of its descriptor.
#define CHIPS(ROW)                                                                                 \
    ROW(chip_bc7591)                                                                               \
    ROW(chip_bc7595)                                                                               \
    ROW(chip_bct72328s)

#define DECLARE(descriptor) extern const Chip descriptor;
#define LIST(descriptor) &(descriptor),

CHIPS(DECLARE)

const Chip *const all_chips[] = {CHIPS(LIST) NULL};
