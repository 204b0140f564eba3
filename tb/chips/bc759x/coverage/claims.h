// Which bins a command or a start can hit, and on what evidence.
#ifndef BCSIM_CHIPS_BC759X_COVERAGE_CLAIMS_H
#define BCSIM_CHIPS_BC759X_COVERAGE_CLAIMS_H

#include "chips/bc759x/coverage/ledger.h"

// How the host sent a command.
typedef enum {
    MANNER_PLAIN,
    MANNER_FAST, // by 3.5%
    MANNER_SLOW,
    MANNER_AFTER_FRAME_ERROR,
    MANNER_LATE, // its second byte, by 8 ms
    MANNER_AFTER_LONE_BYTE,
    MANNER_COUNT
} Bc759xManner;

typedef struct {
    uint16_t command; // a defined one
    Bc759xManner manner;
    bool adjoins;   // the command before, with no pause
    bool tx_busy;   // as it ended
    bool tx_active; // at any time during it
} Bc759xOccasion;

// Applies the command, as bc759x_ledger_apply does, and makes its claims.
unsigned bc759x_claim_command(Bc759xLedger *ledger, const Bc759xOccasion *occasion,
                              unsigned counted);
// For one more bin that rests on the latest command.
void bc759x_claim_effect(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin);
// That the state is that of power-up. `before` is NULL, or what had to be wiped.
void bc759x_claim_start(Bc759xLedger *ledger, Bc759xOrigin origin,
                        const bc759x_registers_t *before);

// CIRCUMSTANCE_COUNT for a plain command.
Bc759xCircumstance bc759x_circumstance(Bc759xManner manner, bool display_off);

#endif
