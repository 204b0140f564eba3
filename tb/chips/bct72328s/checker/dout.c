#include "chips/bct72328s/checker/dout.h"

// The shortest time for which STB is high.
#define RELEASE_TIME MICROSECOND

// In a coarse trace, a DOUT that followed falling CLK can share a sample with the next rise.
static bool is_blurred(const DoutWatch *watch, const ChipState *state, Time clk_rose) {
    return 8 * state->stream.resolution >= clk_rose - watch->clk_fell;
}

Pins dout_as_taken(const DoutWatch *watch, const ChipState *state, const Sample *sample) {
    return is_blurred(watch, state, sample->time) ? sample->pins : watch->pins;
}

static bool is_releasing(const DoutWatch *watch, const ChipState *state, Time now) {
    return now - watch->stb_rose <= RELEASE_TIME + state->stream.resolution;
}

static void judge_edge(const DoutWatch *watch, ChipState *state, const SerialDecoder *serial,
                       Pins pins, Time now) {
    const Transfer *transfer = &serial->transfer;
    RuleResult *result = &state->results[BCT_DOUT_EDGE];
    // TWAIT is the chip's time to get the first bit ready.
    const bool is_waiting = transfer->reading && transfer->count == 1 && transfer->bits == 0;
    if (!serial->selected || transfer->garbled || transfer->hurried ||
        is_releasing(watch, state, now)) {
        return;
    }
    if (!(pins_high(pins) & BCT72328S_CLK)) {
        if (transfer->reading) {
            result_pass(result);
        }
    } else if (!is_waiting && !(now == watch->clk_rose && is_blurred(watch, state, now))) {
        const Time since = watch->clk_rose > transfer->start ? watch->clk_rose : transfer->start;
        result_fail(result, now, "DOUT moves %s after %s, expected only after CLK falls",
                    format_duration(now - since).text,
                    since == transfer->start ? "STB falls" : "CLK rises");
    }
}

void dout_move(DoutWatch *watch, ChipState *state, const SerialDecoder *serial, Pins pins,
               Time now) {
    const uint32_t risen = pins_high(pins) & ~pins_high(watch->pins);
    const bool was_low = pins_low(watch->pins) & BCT72328S_DOUT;
    const bool is_low = pins_low(pins) & BCT72328S_DOUT;
    if (risen & BCT72328S_CLK) {
        watch->clk_rose = now;
    } else if (pins_low(pins) & ~pins_low(watch->pins) & BCT72328S_CLK) {
        watch->clk_fell = now;
    }
    if (risen & BCT72328S_STB) {
        watch->stb_rose = now;
        watch->owes_release = was_low;
    }
    watch->pins = pins;
    if (was_low == is_low) {
        return;
    }
    if (pins_z(pins) & BCT72328S_DOUT && state->stream.shows_high_z) {
        result_pass(&state->results[BCT_DOUT_OPEN_DRAIN]);
    }
    if (watch->owes_release && is_releasing(watch, state, now)) {
        result_measure(&state->results[BCT_DOUT_RELEASE],
                       (double)(now - watch->stb_rose) / MICROSECOND);
        result_pass(&state->results[BCT_DOUT_RELEASE]);
    }
    watch->owes_release = false;
    if (state_is(state, FIELD_WILD, SURELY_NOT)) {
        judge_edge(watch, state, serial, pins, now);
    }
}

void dout_hold(const DoutWatch *watch, ChipState *state, Time now) {
    const Pins pins = watch->pins;
    if (pins.floating & BCT72328S_DOUT) {
        return;
    }
    if (pins_high(pins) & BCT72328S_DOUT) {
        if (state->stream.shows_high_z) {
            result_fail(&state->results[BCT_DOUT_OPEN_DRAIN], now,
                        "DOUT is driven high, expected low or high-Z");
        }
        return;
    }
    if (pins_high(pins) & BCT72328S_STB && state_is(state, FIELD_WILD, SURELY_NOT) &&
        !is_releasing(watch, state, now)) {
        result_measure(&state->results[BCT_DOUT_RELEASE],
                       (double)(now - watch->stb_rose) / MICROSECOND);
        result_fail(&state->results[BCT_DOUT_RELEASE], now,
                    "DOUT is low %s after STB rose, allowed 1 us",
                    format_duration(now - watch->stb_rose).text);
    }
}
