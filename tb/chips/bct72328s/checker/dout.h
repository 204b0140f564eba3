// The rules for how DOUT moves, whatever it carries.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_DOUT_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_DOUT_H

#include "chips/bct72328s/checker/ledger.h"

typedef struct {
    Pins pins;
    Time stb_rose;
    Time clk_fell;
    Time clk_rose;
    bool owes_release; // DOUT was low when STB rose
    // The edges of the transfer under way. They count when it is over, if it was decoded.
    unsigned right_edges;
    Time stray;       // 0, or the first while CLK was high,
    Time stray_after; // and the edge of CLK or STB before it
} BctDout;

// The pins took these levels at `now`.
void bct_dout_move(BctDout *dout, const BctState *state, BctLedger *ledger,
                   const SerialDecoder *serial, Pins pins, Time now);
// They have kept them until `now`. There is nothing to judge while DOUT floats.
void bct_dout_hold(const BctDout *dout, const BctState *state, BctLedger *ledger, Time now);
void bct_dout_end_transfer(BctDout *dout, const BctState *state, BctLedger *ledger,
                           const SerialTransfer *transfer, Time now);

#endif
