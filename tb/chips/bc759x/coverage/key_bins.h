// The bins of the keys. What surrounds a change is noted as it happens, and counts when the chip
// has reported the change in time.
#ifndef BCSIM_CHIPS_BC759X_COVERAGE_KEY_BINS_H
#define BCSIM_CHIPS_BC759X_COVERAGE_KEY_BINS_H

#include "chips/bc759x/coverage/ledger.h"

typedef struct {
    KeySet closed;
    KeySet unreported;
    unsigned display_cases;   // one bit for each Bc759xKeyCase that the display is in
    uint8_t cases[MAX_KEYS];  // of each key's latest change
    KeySet held_at[MAX_KEYS]; // the keys that were closed and reported by then
} Bc759xKeyBins;

unsigned bc759x_count_keys(KeySet keys);
// The chip forgets the keys, and must report those that are closed.
void bc759x_key_bins_restart(Bc759xKeyBins *bins, KeySet closed, Bc759xKeyCase why);
void bc759x_key_bins_display(Bc759xKeyBins *bins, const bc759x_registers_t *state);
void bc759x_key_bins_change(Bc759xKeyBins *bins, KeySet closed);
void bc759x_key_bins_report(Bc759xKeyBins *bins, Bc759xLedger *ledger, unsigned key);

#endif
