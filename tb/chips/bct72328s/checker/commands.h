// What power-on and the host's bytes do to a correct chip. Where the datasheet leaves that open,
// the state that they could reach becomes unknown.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_COMMANDS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_COMMANDS_H

#include "chips/bct72328s/checker/state.h"

// For a stream that starts in mid-run. The chip is taken not to be in test mode.
void commands_start_unknown(ChipState *state);
void commands_power_on(ChipState *state, Time now);

// Takes the last byte of the transfer. Returns a warning if its effect is open, or else NULL.
const char *commands_take_byte(ChipState *state, const Transfer *transfer);
// The chip may have taken any bytes at all.
void commands_take_garbage(ChipState *state);
void commands_end_transfer(ChipState *state, const Transfer *transfer, Time now);

#endif
