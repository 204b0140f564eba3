// Open claims on bins. A claim lists the evidence that the pins have yet to give; it follows that
// evidence through later commands, and lapses if one overwrites any of it. The collector feeds a
// ledger with what was judged. A generator feeds one with what it expects, to pack its commands.
#ifndef BCSIM_CHIPS_BC759X_COVERAGE_LEDGER_H
#define BCSIM_CHIPS_BC759X_COVERAGE_LEDGER_H

#include "bc759x_registers.h"
#include "chips/bc759x/coverage/groups.h"

enum {
    NEED_ON_TIME = 1,  // a lit LED was timed
    NEED_SWITCHES = 2, // the light agreed with DISP_OFF and BLINK_OFF
    NEED_BLINKING = 4, // an LED went on blinking
    NEED_RATE = 8,     // a blink period was timed
    NEED_REPLY = 16
};

enum {
    MAX_CLAIMS = 1024
};

typedef struct {
    uint8_t display[BC759X_MAX_REGISTERS]; // bits to be seen
    uint8_t blink[BC759X_MAX_REGISTERS];
    uint16_t needs;
    uint16_t levels; // to be timed at any point: an on-time is only judged against the others
} Bc759xEvidence;

typedef struct {
    Bc759xGroup group;
    unsigned bin;
    Bc759xEvidence lacks;
} Bc759xClaim;

typedef struct {
    bool is_command; // and not power-up
    uint16_t command;
    bool tx_active;
    bool visible; // it changed something that can be seen
    Bc759xEvidence effect;
    uint16_t prior;           // the command just before,
    uint32_t prior_registers; // and one bit for each register that it wrote; or 0
} Bc759xLatest;

typedef struct {
    const Chip *chip;
    const Bc759xKind *kinds;
    Coverage *coverage;
    uint32_t groups; // one bit for each that it takes claims on
    bc759x_registers_t state;
    Bc759xLatest latest;
    uint8_t cleared; // the commands of the vendor's clear() that have just come
    uint16_t timed_levels;
    bool rate_timed; // at this speed; until then a steady LED may be one that has yet to blink
    unsigned count;
    Bc759xClaim claims[MAX_CLAIMS]; // last, so that a copy can leave the unused ones out
} Bc759xLedger;

void bc759x_ledger_open(Bc759xLedger *ledger, const Chip *chip, Coverage *coverage);
void bc759x_ledger_copy(Bc759xLedger *to, const Bc759xLedger *from);
void bc759x_ledger_power_on(Bc759xLedger *ledger);

// A bin can have a few claims, as the earlier ones may yet lapse.
void bc759x_ledger_claim(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin,
                         const Bc759xEvidence *evidence);
// Neither hit nor claimed.
bool bc759x_ledger_wants(const Bc759xLedger *ledger, Bc759xGroup group, unsigned bin);
// For a bin whose evidence is in.
void bc759x_ledger_hit(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin);

// Applies a command to the state and the claims. Returns how many of the first `counted` lapse.
unsigned bc759x_ledger_apply(Bc759xLedger *ledger, uint16_t command, unsigned counted);
// Those that the command sets or clears, whatever they were, in `count` registers.
Bc759xEvidence bc759x_bits_written(unsigned count, uint16_t command);
// Moves evidence as the command moves bits. False if it overwrites some, which is taken out.
bool bc759x_evidence_follow(Bc759xEvidence *evidence, const Bc759xLedger *ledger, uint16_t command);

// Evidence, all of it from after the latest command had to take effect. A register was right
// once, or all through a blink period.
void bc759x_ledger_see(Bc759xLedger *ledger, unsigned address, bool through_period);
// A register was right while the host wrote to others. That is enough for the claims of the sweeps,
// which are only that a command was not lost.
void bc759x_ledger_glimpse(Bc759xLedger *ledger, unsigned address);
void bc759x_ledger_prove(Bc759xLedger *ledger, unsigned needs);

// Whether some lit LED has its blink bit set, or clear.
bool bc759x_any_lit(const bc759x_registers_t *state, bool blinking);

#endif
