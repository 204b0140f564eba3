// Decodes the scan pins, and tells the listener what is lit.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_LIGHT_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_LIGHT_H

#include "chips/bct72328s/checker/pins.h"
#include "core/event.h"

typedef struct {
    Listener listener;
    bool role_is_known; // of the shared pin
    bool is_segment;
    bool role_has_begun; // the chip has started a pulse since the host changed the role
    uint32_t low_grids;
    uint32_t digits;
    uint32_t segments;
} BctLight;

void bct_light_set_role(BctLight *light, bool is_segment);
void bct_light_step(BctLight *light, const Sample *sample);

#endif
