// Reads the pins as grids and segments.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_PINS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_PINS_H

#include "chips/bct72328s/protocol.h"
#include "core/sample.h"

#define BCT_HOST_PINS (BCT72328S_STB | BCT72328S_CLK | BCT72328S_DIN)
#define BCT_GRID_PINS (BCT72328S_GR | BCT72328S_GR7_SG11)
#define BCT_SCAN_PINS (BCT72328S_SG | BCT_GRID_PINS)

enum {
    BCT_GR7 = 1 << 6,
    BCT_SG11 = 1 << 10,
    BCT_STROBE_LINES = BCT_SG11 - 1
};

// GR1 to GR7 in bits 0 to 6, whatever the role of the shared pin.
static inline uint32_t bct_grid_lines(uint32_t pins) {
    return (pins & BCT72328S_GR) >> BCT72328S_GR_SHIFT | (pins & BCT72328S_GR7_SG11 ? BCT_GR7 : 0);
}

// SG1 to SG11 in bits 0 to 10, likewise.
static inline uint32_t bct_segment_lines(uint32_t pins) {
    return (pins & BCT72328S_SG) >> BCT72328S_SG_SHIFT | (pins & BCT72328S_GR7_SG11 ? BCT_SG11 : 0);
}

// High-Z is pulled down, but on the shared pin, which has a pull-up.
static inline uint32_t bct_high_segments(Pins pins) {
    return bct_segment_lines(pins_high(pins) | (pins_z(pins) & BCT72328S_GR7_SG11));
}

#endif
