// Reads the scan pins as grids and segments, and tells the listener what is lit.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_LIGHT_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_LIGHT_H

#include "bct72328s.h"
#include "core/event.h"

#define SCAN_PINS (BCT72328S_SG | BCT72328S_GR | BCT72328S_GR7_SG11)

enum {
    GRIDS = 7,
    SEGMENTS = 11,
    GR7 = 1 << 6,
    SG11 = 1 << 10
};

// GR1 to GR7 in bits 0 to 6, whatever the role of the shared pin.
static inline uint32_t grid_lines(uint32_t pins) {
    return (pins & BCT72328S_GR) >> BCT72328S_GR_SHIFT | (pins & BCT72328S_GR7_SG11 ? GR7 : 0);
}

// SG1 to SG11 in bits 0 to 10, likewise.
static inline uint32_t segment_lines(uint32_t pins) {
    return (pins & BCT72328S_SG) >> BCT72328S_SG_SHIFT | (pins & BCT72328S_GR7_SG11 ? SG11 : 0);
}

// High-Z is pulled down, but on the shared pin, which has a pull-up.
static inline uint32_t high_segments(Pins pins) {
    return segment_lines(pins_high(pins) | (pins_z(pins) & BCT72328S_GR7_SG11));
}

typedef struct {
    Listener listener;
    bool role_is_known; // of the shared pin
    bool is_segment;
    bool role_has_begun; // the chip has started a pulse since the host changed the role
    uint32_t low_grids;
    uint32_t digits;
    uint32_t segments;
} Light;

void light_set_role(Light *light, bool is_segment);
void light_step(Light *light, const Sample *sample);

#endif
