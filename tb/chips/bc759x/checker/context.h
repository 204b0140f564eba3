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
    Time silent_from; // the samples before and after `now`
    Time silent_until;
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

// When a timer that runs out every `period` does so next. It skips the middle of a long silence,
// so that the work follows the number of samples and not their span.
static inline Time bc759x_next_round(const Bc759xContext *context, Time period) {
    const Time next = context->now + period;
    return context->now - context->silent_from > 8 * period
               ? later(next, context->silent_until - 2 * period)
               : next;
}

// The longest that so many steps of a blink counter can take. Half a period has S steps.
static inline Time bc759x_blink_steps(const Bc759xContext *context, unsigned steps) {
    return (Time)(steps * (double)SECOND / context->limits->blink_hz /
                  (1 - BC759X_BLINK_TOLERANCE));
}

static inline Label bc759x_led_label(const Bc759xContext *context, unsigned digit, unsigned line) {
    return format_label("bit %u of register %02X", line % 8,
                        line / 8 * context->chip->digits + digit);
}

static inline double bc759x_ms(Time time) {
    return (double)time / MILLISECOND;
}

// "on line 12", or for a capture "at 331.2 ms".
static inline Label bc759x_place(uint32_t line, Time time) {
    return line ? format_label("on line %u", line) : format_label("at %.3f ms", bc759x_ms(time));
}

#endif
