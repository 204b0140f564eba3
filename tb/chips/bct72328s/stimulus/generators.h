// The generators that fill the coverage model, by the file that they are in.
#ifndef BCSIM_CHIPS_BCT72328S_STIMULUS_GENERATORS_H
#define BCSIM_CHIPS_BCT72328S_STIMULUS_GENERATORS_H

#include "chips/bct72328s/stimulus/driver.h"

// Into how many scenarios each is split, to keep them short enough to shrink.
enum {
    BCT_START_SCENARIOS = 18,
    BCT_MODE_SCENARIOS = 8,
    BCT_PAIR_SCENARIOS = 21,

    BCT_ADDRESS_SCENARIOS = 8,
    BCT_BURST_SCENARIOS = 7,
    BCT_DATA_SCENARIOS = 8, // in one pass through the values
    BCT_CUT_SCENARIOS = 14,
    BCT_FAST_SCENARIOS = 8,
    BCT_CONTROL_SCENARIOS = 16,
    BCT_MIXED_SCENARIOS = 5
};

// settings.c
void bct_generate_start(Script *script, unsigned index);
void bct_generate_modes(Script *script, unsigned index);
void bct_generate_settings(Script *script, unsigned index);
void bct_generate_pairs(Script *script, unsigned index);
void bct_generate_keys(Script *script, unsigned index);

// memory.c
void bct_generate_addresses(Script *script, unsigned index);
void bct_generate_bursts(Script *script, unsigned index);
void bct_generate_memory(Script *script, unsigned index);
void bct_generate_data(Script *script, unsigned index);
void bct_generate_cross(Script *script, unsigned index);
// The picture of one step in a pass that takes every value through every address.
void bct_data_picture(unsigned step, uint8_t picture[BCT_CELLS]);

// port.c
void bct_generate_cuts(Script *script, unsigned index);
void bct_generate_bus(Script *script, unsigned index);
void bct_generate_slow(Script *script, unsigned index);
void bct_generate_limits(Script *script, unsigned index);

// time.c
void bct_generate_phases(Script *script, unsigned index);
bool bct_fill_phases(Script *script);
void bct_generate_controls(Script *script, unsigned index);
bool bct_fill_controls(Script *script);
void bct_generate_polling(Script *script, unsigned index);
void bct_generate_quiet(Script *script, unsigned index);
void bct_generate_silence(Script *script, unsigned index);

// mixed.c
void bct_generate_mixed(Script *script, unsigned index);
void bct_generate_fast(Script *script, unsigned index);
void bct_drive_kind(BctDriver *driver, BctKind kind);

#endif
