// Where the checks report. It files each failure under the one rule that fits, with the transfer
// that caused it, and passes a rule about a command once the pins have shown the command's effect.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_LEDGER_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_LEDGER_H

#include "chips/bct72328s/checker/commands.h"

// What the checks have found right, for the coverage.
typedef enum {
    BCT_SAW_PICTURE, // a pulse of every grid
    BCT_SAW_DISPLAY, // every grid pulsing, or none for a frame
    BCT_SAW_WIDTH,
    BCT_SAW_SCAN, // a change of keys in the key data, or not if the scan is stopped
    BCT_SAW_READ, // all of the key data
    BCT_SIGHTS
} BctSight;

typedef struct {
    uint32_t fresh; // one bit a sight
    Time since[BCT_SIGHTS];
} BctSights;

typedef struct {
    uint32_t rules;  // that the pins put to the test when they next show the field
    uint16_t before; // the field
    Time ended;
    SerialTransfer transfer; // all 0 for power-on
} BctCause;

typedef struct {
    RuleResult *results;
    BctCause causes[BCT_FIELD_COUNT];
    uint32_t on_trial; // the fields that have such rules
    bool host_is_at_limits;
    uint32_t filed; // the rules whose checks have failed,
    BctRule filed_under[BCT_RULE_COUNT];
    BctSights sights;
} BctLedger;

void bct_ledger_take(BctLedger *ledger, const SerialTransfer *transfer, const BctEffect *effect,
                     Time now);

static inline void bct_ledger_pass(BctLedger *ledger, BctRule rule) {
    result_pass(&ledger->results[rule]);
}

static inline void bct_ledger_saw(BctLedger *ledger, BctSight sight, Time since) {
    ledger->sights.fresh |= 1u << sight;
    ledger->sights.since[sight] = since;
}

// The pins have shown these fields as they should be, from `since` on. That passes the rules that
// they were testing by then.
void bct_ledger_confirm(BctLedger *ledger, const BctState *state, uint32_t fields, Time since);

// What a check makes of a failure.
typedef struct {
    BctRule check;     // the rule that it checks. All its failures are filed as the first was.
    BctFieldId field;  // whose cause is added to the words
    uint32_t suspects; // rules that fit better if the field is testing them,
    uint32_t likely;   // and rules that fit better in any case
} BctCharge;

void bct_ledger_blame(BctLedger *ledger, BctCharge charge, Time time, const char *format, ...)
    PRINTF_LIKE(4);

#endif
