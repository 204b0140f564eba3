// BCT72328S's sizes and command bytes, as its datasheet gives them.
#ifndef BCSIM_CHIPS_BCT72328S_PROTOCOL_H
#define BCSIM_CHIPS_BCT72328S_PROTOCOL_H

#include "bct72328s.h"

enum {
    BCT_GRIDS = 7,
    BCT_SEGMENTS = 11,
    BCT_SQUARE = 7, // the grids and segments that a common-anode panel transposes
    BCT_CELLS = 14, // of the RAM
    BCT_MODES = 4,
    BCT_WIDTHS = 8,
    BCT_STROBES = 10,
    BCT_KEYS = 2 * BCT_STROBES,
    BCT_ALL_KEYS = (1 << BCT_KEYS) - 1,
    BCT_KEY_BYTES = 3,
    BCT_FRAMES_TO_SHOW = 2,
    BCT_FRAMES_TO_READ = 4
};

// A command's top two bits.
enum {
    BCT_MODE_COMMAND = 0x00,
    BCT_DATA_COMMAND = 0x40,
    BCT_CONTROL_COMMAND = 0x80,
    BCT_ADDRESS_COMMAND = 0xC0,
    BCT_COMMAND_BITS = 0xC0
};

// The other bits of a data-setting command, and of a control command.
enum {
    BCT_CATHODE_BIT = 0x20,
    BCT_SPARE_BIT = 0x10,
    BCT_TEST_BIT = 0x08,
    BCT_FIXED_BIT = 0x04,
    BCT_READ_BIT = 0x02,
    BCT_RESERVED_BIT = 0x01,
    BCT_ON_BIT = 0x08
};

// The bits of a cell that have an LED in some mode. SG11 and GR7 are one pin.
static inline unsigned bct_cell_bits(unsigned address) {
    return address % 2 == 0 ? 0xFF : address == BCT_CELLS - 1 ? 0x03 : 0x07;
}

#endif
