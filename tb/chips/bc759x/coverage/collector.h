// The checker's last stage. It hears what was decoded and judged, and counts the bins of groups.h.
#ifndef BCSIM_CHIPS_BC759X_COVERAGE_COLLECTOR_H
#define BCSIM_CHIPS_BC759X_COVERAGE_COLLECTOR_H

#include "board/leds.h"
#include "board/uart_decoder.h"
#include "chips/bc759x/coverage/key_bins.h"
#include "core/checker.h"

// A digit's slots since the latest command had to take effect.
typedef struct {
    unsigned slots;
    unsigned timed; // those in which a steady LED's on-time was taken
    Time first_at;
    uint32_t seen_lit;
    uint32_t seen_dark;
    bool seen_through; // a blink period
} Bc759xDigitSeen;

enum {
    HISTORY = 4
};

typedef struct {
    bool in_use; // coverage is wanted
    bool known;  // all of the chip's state is
    bool was_powered;
    StartState start_state;
    Time settling_time;

    UartFrame bytes[HISTORY]; // the host's latest first
    Time tx_until[HISTORY];   // as each of those ended
    Time unbroken_since;      // the host's latest pause
    uint32_t unbroken_kinds;  // one bit for each since then
    unsigned rotations;       // from a fast host, back to back
    Time commanded_at;        // the start of the latest command's second byte
    Time settled_at;
    Bc759xDigitSeen digit[MAX_DIGIT_LINES];
    Time slot_start[MAX_DIGIT_LINES]; // of the latest with light
    Time frame;
    uint8_t counted_speed; // every blinking LED tells the rate, and one is enough
    Time quiet_since;
    Time quiet[QUIET_COUNT]; // the longest of each sort since the latest command

    unsigned glitch_cases; // one bit for each Bc759xGlitchCase since the keys last moved,
    unsigned ended_cases;  // and for the time before that
    Time keys_moved_at;    // or the chip began to scan
    bool woke_keys;        // that was one key, after a long rest
    Bc759xKeyBins keys;
    Bc759xLedger ledger;
} Bc759xCollector;

// On a zeroed collector. With no `setup->coverage` the other calls do nothing.
void bc759x_collect_open(Bc759xCollector *collector, const CheckerSetup *setup, Time settling_time);
void bc759x_collect_power_on(Bc759xCollector *collector, Time ready_at, KeySet closed);
// The state is in doubt. Nothing counts until a RESET or a power cycle.
void bc759x_collect_doubt(Bc759xCollector *collector);

// Every frame from the host, and then the command that it completes, if every design must take it.
// `tx_until` is the end of the latest byte on TX, which may be under way.
void bc759x_collect_byte(Bc759xCollector *collector, const UartFrame *frame, Time tx_until);
void bc759x_collect_command(Bc759xCollector *collector, uint16_t command);
void bc759x_collect_keys(Bc759xCollector *collector, Time now, KeySet closed);

// What the rules have judged. A slot has its judged and its lit segment lines, and none is lit if
// it was left out.
void bc759x_collect_slot(Bc759xCollector *collector, unsigned digit, Time start, uint32_t judged,
                         uint32_t lit, bool on_time_taken);
// One or more blink periods were right. `precise`: they were long enough to show a 5% error.
void bc759x_collect_rate(Bc759xCollector *collector, bool precise);
void bc759x_collect_reply(Bc759xCollector *collector);
void bc759x_collect_report(Bc759xCollector *collector, unsigned key);
// That key's latest change and the one before were a glitch, which was not reported.
void bc759x_collect_glitch(Bc759xCollector *collector, unsigned key);

#endif
