// The state of a BC7591 or BC7595 monitor, which its parts share.
//
//     rx ----------> host ---> state ---> picture, dimming, blink <--- scan <--- dig, segments
//                      `-----> transmitter <--- tx
//     keys or matrix --------> keys <--'
//
// A part that waits for something has a `due` time, at which the monitor calls its `expire`.
#ifndef BCSIM_MONITOR_BC759X_WATCH_H
#define BCSIM_MONITOR_BC759X_WATCH_H

#include "bc759x.h"
#include "monitor/bc759x_blink.h"
#include "monitor/bc759x_dimming.h"
#include "monitor/bc759x_host.h"
#include "monitor/bc759x_keys.h"
#include "monitor/bc759x_matrix.h"
#include "monitor/bc759x_pads.h"
#include "monitor/bc759x_quarantine.h"
#include "monitor/bc759x_scan.h"
#include "monitor/bc759x_state.h"
#include "monitor/bc759x_transmitter.h"
#include "monitor/monitor.h"

struct Watch {
    Monitor monitor;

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

static inline Finding *watch_finding(Watch *watch, Bc759xRule rule) {
    return &watch->monitor.findings[rule];
}

// For whatever is judged by the light, which a closed key can fake.
static inline Finding *light_finding(Watch *watch, Bc759xRule rule) {
    return watch->quarantine.in_use ? &watch->quarantine.newer[rule] : watch_finding(watch, rule);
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
