// The state of a BC7591 or BC7595 checker, which its parts share.
//
//     rx ----------> host ---> state ---> picture, dimming, blink <--- scan <--- dig, segments
//                      `-----> transmitter <--- tx
//     keys or matrix --------> keys <--'
//
// A part that waits for something has a `due` time, at which the checker calls its `expire`.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_WATCH_H
#define BCSIM_CHIPS_BC759X_CHECKER_WATCH_H

#include "bc759x.h"
#include "chips/bc759x/checker/blink.h"
#include "chips/bc759x/checker/dimming.h"
#include "chips/bc759x/checker/host.h"
#include "chips/bc759x/checker/keys.h"
#include "chips/bc759x/checker/matrix.h"
#include "chips/bc759x/checker/pads.h"
#include "chips/bc759x/checker/quarantine.h"
#include "chips/bc759x/checker/scan.h"
#include "chips/bc759x/checker/state.h"
#include "chips/bc759x/checker/transmitter.h"
#include "core/checker.h"

struct Watch {
    Checker checker;

    // All that most samples touch.
    Time due;
    uint32_t watched_pins; // a change of these needs more than a shift of the chain
    uint32_t chain_pins;
    uint32_t output_pins; // those that the stream has
    Pins pins;
    KeySet closed_keys;
    Lines chain;

    const Chip *chip;
    const Bc759xLimits *limits;
    StreamInfo stream;
    Listener listener;
    uint32_t digit_pins;   // those that the stream has
    uint32_t segment_pins; // DAT and CLK, or SEG, whether it has them or not
    Time slowest_frame;
    Time settling_time; // that a command has to take effect

    bool started;
    bool powered;
    Time now;
    Time quiet_until; // the ends of the power-up delay's window, or 0 in mid-run
    Time ready_at;
    Time clock_moved_at;
    bool chain_undersampled;

    HostWatch host;
    ChipState state;
    ScanWatch scan;
    DimmingWatch dimming;
    BlinkWatch blink;
    TransmitterWatch transmitter;
    KeyWatch keys;
    MatrixWatch matrix;
    PadWatch pads;
    Quarantine quarantine;
};

static inline RuleResult *watch_result(Watch *watch, Bc759xRule rule) {
    return &watch->checker.results[rule];
}

// For whatever is judged by the light, which a closed key can fake.
static inline RuleResult *light_result(Watch *watch, Bc759xRule rule) {
    return watch->quarantine.in_use ? &watch->quarantine.newer[rule] : watch_result(watch, rule);
}

static inline bool watch_has(const Watch *watch, uint32_t pins) {
    return (watch->stream.present & pins) == pins;
}

static inline void watch_emit(const Watch *watch, const Event *event) {
    if (watch->listener.hear) {
        watch->listener.hear(watch->listener.context, event);
    }
}

static inline Time earlier(Time a, Time b) {
    return a < b ? a : b;
}

static inline Time later(Time a, Time b) {
    return a > b ? a : b;
}

static inline double in_ms(Time time) {
    return (double)time / MILLISECOND;
}

// "on line 12", or for a capture "at 331.2 ms".
static inline Label place_label(uint32_t line, Time time) {
    return line ? format_label("on line %u", line) : format_label("at %.3f ms", in_ms(time));
}

#endif
