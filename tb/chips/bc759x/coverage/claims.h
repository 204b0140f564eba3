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
    uint16_t command; // a defined one, or one of the vendor's clear()
    Bc759xManner manner;
    bool adjoins;   // the command before, with no pause
    bool tx_busy;   // as it ended
    bool tx_active; // at any time during it
} Bc759xOccasion;

enum {
    CLEAR_LENGTH = 18
};

// The commands of the vendor's clear(), some of which are past BC7595's table.
static inline uint16_t bc759x_clear_command(unsigned index) {
    return (uint16_t)(index < 16 ? 0x20FF + (index << 8) : 0xD000 + ((index - 16) << 8));
}

// Whether it is the next of those, so that the state stays known even if it is undefined.
bool bc759x_continues_clear(const Bc759xLedger *ledger, uint16_t command);
// Applies the command, as bc759x_ledger_apply does, and makes its claims.
unsigned bc759x_claim_command(Bc759xLedger *ledger, const Bc759xOccasion *occasion,
                              unsigned counted);
// For one more bin that rests on the latest command.
void bc759x_claim_effect(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin);
// That the state is that of power-up. `before` is NULL, or what had to be wiped.
void bc759x_claim_start(Bc759xLedger *ledger, Bc759xOrigin origin,
                        const bc759x_registers_t *before);

bool bc759x_is_rotation(uint16_t command);
// CIRCUMSTANCE_COUNT for a plain command.
Bc759xCircumstance bc759x_circumstance(Bc759xManner manner, bool display_off);

#endif
