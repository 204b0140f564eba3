#include "chips/bct72328s/checker/strobes.h"

#include <math.h>

#define STROBE_LINES (SG11 - 1)
#define PERIOD_TOLERANCE 0.02

static void compare_period(StrobeWatch *watch, ChipState *state, Time period, Time now) {
    Time *on_period = &watch->on_periods[__builtin_ctz(state->fields[FIELD_MODE].lately)];
    const bool is_measured = *on_period && *on_period != TIME_NEVER;
    const double ratio = is_measured ? (double)period / (double)*on_period : 1;
    const bool agrees = fabs(ratio - 1) <=
                        PERIOD_TOLERANCE + 2.0 * (double)state->stream.resolution / (double)period;
    if (state_is(state, FIELD_DISPLAY, SURELY)) {
        *on_period = agrees && *on_period != TIME_NEVER ? period : TIME_NEVER;
    } else if (is_measured && state_is(state, FIELD_DISPLAY, SURELY_NOT)) {
        result_measure(&state->results[BCT_FRAME_OFF], 100 * ratio);
        if (agrees) {
            result_pass(&state->results[BCT_FRAME_OFF]);
        } else {
            state_blame(state, RULE_BIT(BCT_FRAME_OFF), FIELD_DISPLAY, now,
                        "KS%d repeats in %s, expected %s as with the display on,",
                        __builtin_ctz(watch->timed_line) + 1, format_duration(period).text,
                        format_duration(*on_period).text);
        }
    }
}

// A chip may put the picture on the SG lines with the display off, so only a line that the picture
// leaves low can be timed.
static void time_strobes(StrobeWatch *watch, ChipState *state, uint32_t risen, Time now) {
    state_refresh(state);
    const uint32_t lines = state->blank_lines & segment_lines(state->stream.present) & STROBE_LINES;
    const bool is_steady = !(state->unsteady & (TIMING_FIELDS | RAM_FIELDS)) &&
                           state_is(state, FIELD_KEY_SCAN, SURELY) &&
                           state_is(state, FIELD_WILD, SURELY_NOT) &&
                           __builtin_popcount(state->fields[FIELD_MODE].lately) == 1;
    const uint32_t line = is_steady ? lines & -lines : 0;
    if (line != watch->timed_line) {
        watch->timed_line = line;
        watch->timed_rose = 0;
    }
    // Two rises in one key slot count as one.
    if (!(risen & line) || (watch->timed_rose && now - watch->timed_rose < state->frame / 8)) {
        return;
    }
    if (watch->timed_rose > state_last_change(state, TIMING_FIELDS | RAM_FIELDS)) {
        compare_period(watch, state, now - watch->timed_rose, now);
    }
    watch->timed_rose = now;
}

// The chip samples somewhere in the strobe, so a K line counts only if it was still for all but the
// first quarter, which it needs to follow the strobe.
static void end_strobe(const StrobeWatch *watch, KeyWatch *keys, Time now) {
    const Time settled = watch->strobe_rose + (now - watch->strobe_rose) / 4;
    for (unsigned row = 0; row < 2; row++) {
        const uint32_t pin = 1u << (BCT72328S_K_SHIFT + row);
        const bool is_clear = watch->k_moved[row] <= settled && !(pins_x(watch->pins) & pin);
        keys_observe(keys, 2 * __builtin_ctz(watch->strobe) + row, is_clear,
                     pins_high(watch->pins) & pin, now);
    }
}

static void read_keys(StrobeWatch *watch, const ChipState *state, KeyWatch *keys, Pins pins,
                      Time now) {
    const uint32_t high = segment_lines(pins.level) & STROBE_LINES;
    const bool is_strobe =
        __builtin_popcount(high) == 1 && !(grid_lines(pins_low(pins)) & state_grids(state));
    const uint32_t strobe = is_strobe ? high : 0;
    if (strobe != watch->strobe) {
        if (watch->strobe) {
            end_strobe(watch, keys, now);
        }
        watch->strobe = strobe;
        watch->strobe_rose = now;
        keys->being_sampled = strobe ? 3u << 2 * __builtin_ctz(strobe) : 0;
    }
    for (unsigned row = 0; row < 2; row++) {
        if (pins_differ(pins, watch->pins) >> (BCT72328S_K_SHIFT + row) & 1) {
            watch->k_moved[row] = now;
        }
    }
}

void strobes_move(StrobeWatch *watch, ChipState *state, KeyWatch *keys, Pins pins, Time now) {
    const uint32_t risen = segment_lines(pins_high(pins) & ~pins_high(watch->pins));
    if (risen) {
        time_strobes(watch, state, risen, now);
    }
    if (!state->stream.has_keys && !(~state->stream.present & BCT72328S_SG)) {
        read_keys(watch, state, keys, pins, now);
    }
    watch->pins = pins;
}
