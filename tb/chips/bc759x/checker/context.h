// What every part of the checker may read, and none may change: the chip, the stream and the time.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_CONTEXT_H
#define BCSIM_CHIPS_BC759X_CHECKER_CONTEXT_H

#include "bc759x.h"
#include "chips/bc759x/checker/rules.h"
#include "chips/bc759x/coverage/collector.h"
#include "core/checker.h"

typedef struct {
    const Chip *chip;
    const Bc759xLimits *limits;
    StreamInfo stream;
    Listener listener;
    unsigned registers;
    unsigned keys;
    uint32_t output_pins;  // those that the stream has
    uint32_t digit_pins;   // likewise
    uint32_t chain_pins;   // DAT and CLK, or none
    uint32_t segment_pins; // DAT and CLK, or SEG, whether it has them or not
    bool dig_is_net;       // BC7595's `dig` is the resolved net, which a closed key can pull low
    Time slowest_frame;
    Time settling_time; // that a command has to take effect

    Time now;
    Time quiet_until; // the ends of the power-up delay's window, or 0 in mid-run
    Time ready_at;

    RuleResult *results;
    RuleResult *light_results; // for whatever is judged by the light, which a closed key can fake
    Bc759xCollector *collector;
} Bc759xContext;

static inline bool bc759x_has_pins(const Bc759xContext *context, uint32_t pins) {
    return (context->stream.present & pins) == pins;
}

static inline void bc759x_emit(const Bc759xContext *context, const Event *event) {
    if (context->listener.hear) {
        context->listener.hear(context->listener.context, event);
    }
}

static inline Time earlier(Time a, Time b) {
    return a < b ? a : b;
}

static inline Time later(Time a, Time b) {
    return a > b ? a : b;
}

static inline double bc759x_ms(Time time) {
    return (double)time / MILLISECOND;
}

// "on line 12", or for a capture "at 331.2 ms".
static inline Label bc759x_place(uint32_t line, Time time) {
    return line ? format_label("on line %u", line) : format_label("at %.3f ms", bc759x_ms(time));
}

#endif
