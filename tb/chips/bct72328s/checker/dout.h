// The rules for how DOUT moves, whatever it carries.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_DOUT_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_DOUT_H

#include "chips/bct72328s/checker/state.h"

typedef struct {
    Pins pins;
    Time stb_rose;
    Time clk_fell;
    Time clk_rose;
    bool owes_release; // DOUT was low when STB rose
} DoutWatch;

// The pins took these levels at `now`.
void dout_move(DoutWatch *watch, ChipState *state, const SerialDecoder *serial, Pins pins,
               Time now);
// They have kept them until `now`.
void dout_hold(const DoutWatch *watch, ChipState *state, Time now);
// The pins from which a host takes DOUT if CLK rises in this sample: those just before it.
Pins dout_as_taken(const DoutWatch *watch, const ChipState *state, const Sample *sample);

#endif
