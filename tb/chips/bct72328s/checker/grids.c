#include "chips/bct72328s/checker/grids.h"

#include <math.h>
#include <string.h>

#define SKEW ((Time)100) // between two outputs that are meant to move together
#define SLOT_TOLERANCE 0.04
#define WIDTH_TOLERANCE 0.25 // of a sixteenth

static Time later(Time a, Time b) {
    return a > b ? a : b;
}

// A chip may restart or cut a frame when one of these fields changes.
static bool timing_is_steady(const ChipState *state) {
    return !(state->unsteady & TIMING_FIELDS) && state_is(state, FIELD_WILD, SURELY_NOT) &&
           __builtin_popcount(state->fields[FIELD_MODE].lately) == 1;
}

static unsigned grid_count(const ChipState *state) {
    return state_is(state, FIELD_MODE, 1 << BCT72328S_11X6) ? GRIDS - 1 : GRIDS;
}

static Time median_gap(const GridWatch *watch, unsigned count) {
    Time gaps[GRIDS] = {0};
    for (unsigned i = 0; i < count; i++) {
        const Time gap = watch->fall_times[i] - watch->fall_times[i + 1];
        unsigned place = i;
        for (; place > 0 && gaps[place - 1] > gap; place--) {
            gaps[place] = gaps[place - 1];
        }
        gaps[place] = gap;
    }
    return gaps[count / 2];
}

// In any order, the pulses of a frame start one slot apart, but for two slots at the key slot.
static bool judge_frame(const GridWatch *watch, ChipState *state, unsigned count, Time now) {
    const uint32_t rule = RULE_BIT(BCT_FRAME);
    uint32_t seen = 0;
    for (unsigned i = 0; i < count; i++) {
        seen |= 1u << watch->fall_grids[i];
    }
    if (seen != (1u << count) - 1) {
        state_blame(state, rule, FIELD_MODE, now,
                    "GR%d is missing from %u pulses in a row, expected one of each grid",
                    __builtin_ctz(~seen) + 1, count);
        return false;
    }
    const Time slot = median_gap(watch, count);
    const double tolerance = SLOT_TOLERANCE + 2.0 * (double)state->stream.resolution / (double)slot;
    unsigned key_slots = 0;
    for (unsigned i = 0; i < count; i++) {
        const double slots =
            (double)(watch->fall_times[i] - watch->fall_times[i + 1]) / (double)slot;
        key_slots += slots > 1.5;
        if (fabs(slots - (slots > 1.5 ? 2 : 1)) > tolerance) {
            state_blame(
                state, rule, FIELD_MODE, now,
                "GR%d starts %.2f slots of %s after GR%d, expected 1, or 2 at the key slot,",
                watch->fall_grids[i] + 1, slots, format_duration(slot).text,
                watch->fall_grids[i + 1] + 1);
            return false;
        }
    }
    const Time frame = now - watch->fall_times[count];
    result_measure(&state->results[BCT_FRAME], (double)frame / MILLISECOND);
    if (key_slots != 1) {
        state_blame(state, rule, FIELD_MODE, now, "a frame of %s has %u key slots, expected 1",
                    format_duration(frame).text, key_slots);
        return false;
    }
    result_pass(&state->results[BCT_FRAME]);
    return true;
}

static void judge_width(ChipState *state, unsigned grid, const GridPulse *pulse, Time now) {
    static const unsigned widths[] = {1, 2, 4, 10, 11, 12, 13, 14};
    RuleResult *result = &state->results[BCT_PULSE_WIDTH];
    const double sixteenth = (double)(now - pulse->fell) / (grid_count(state) + 1) / 16;
    const double width = (double)(pulse->rose - pulse->fell) / sixteenth;
    const double blur = (double)state->stream.resolution / sixteenth;
    double expected = INFINITY;
    for (unsigned code = 0; code < COUNT_OF(widths); code++) {
        if (state->fields[FIELD_WIDTH].lately >> code & 1 &&
            fabs(widths[code] - width) < fabs(expected - width)) {
            expected = widths[code];
        }
    }
    result_measure(result, width);
    if (fabs(width - expected) > WIDTH_TOLERANCE + blur) {
        state_blame(state, RULE_BIT(BCT_PULSE_WIDTH), FIELD_WIDTH, now,
                    "GR%u is low for %.2f sixteenths of the slot, expected %.0f", grid + 1, width,
                    expected);
    } else if (blur > WIDTH_TOLERANCE) {
        result_skip(result, "the trace is too coarse to tell sixteenths apart");
    } else if (__builtin_popcount(state->fields[FIELD_WIDTH].lately) == 1) {
        result_pass(result);
    }
}

static void judge_fall(GridWatch *watch, ChipState *state, unsigned grid, Time now) {
    const unsigned count = grid_count(state);
    const GridPulse *pulse = &watch->pulses[grid];
    memmove(watch->fall_times + 1, watch->fall_times, GRIDS * sizeof watch->fall_times[0]);
    memmove(watch->fall_grids + 1, watch->fall_grids, GRIDS * sizeof watch->fall_grids[0]);
    watch->fall_times[0] = now;
    watch->fall_grids[0] = (uint8_t)grid;
    watch->fall_count += watch->fall_count <= GRIDS;
    const unsigned present = __builtin_popcount(state_grids(state));
    if (watch->fall_count <= present) {
        return;
    }
    const bool has_slots = 16 * state->stream.resolution < now - pulse->fell;
    if (present == count && has_slots && !judge_frame(watch, state, count, now)) {
        return;
    }
    if (watch->fall_grids[present] == grid) {
        judge_width(state, grid, pulse, now);
    }
}

// Two equal periods with no command between them make a frame, however little else is known.
static void learn_frame(GridWatch *watch, const ChipState *state, GridPulse *pulse, Time now) {
    const bool undisturbed = pulse->fell > state_last_change(state, TIMING_FIELDS) &&
                             !state->changing && state->fields[FIELD_WILD].now == SURELY_NOT;
    const Time period = undisturbed ? now - pulse->fell : 0;
    const Time slack = period / 100 + 2 * state->stream.resolution;
    if (period && period + slack >= pulse->period && period <= pulse->period + slack) {
        watch->measured_frame = later(watch->measured_frame, period);
    }
    pulse->period = period;
}

void grids_move(GridWatch *watch, ChipState *state, Pins pins, Time now) {
    const uint32_t low = grid_lines(pins_low(pins));
    const uint32_t grids = state_grids(state);
    if (low == watch->low) {
        return;
    }
    for (uint32_t moved = low ^ watch->low; moved; moved &= moved - 1) {
        const unsigned grid = __builtin_ctz(moved);
        GridPulse *pulse = &watch->pulses[grid];
        if (!(low >> grid & 1)) {
            pulse->rose = now;
            continue;
        }
        if (grids >> grid & 1) {
            learn_frame(watch, state, pulse, now);
            if (timing_is_steady(state)) {
                judge_fall(watch, state, grid, now);
            }
            if ((low & grids) == 1u << grid && __builtin_popcount(grids) > 1) {
                result_pass(&state->results[BCT_ONE_GRID]);
            }
        }
        pulse->fell = now;
    }
    watch->low = low;
    watch->low_since = now;
}

static void judge_dark(GridWatch *watch, ChipState *state, uint32_t low, Time now) {
    const Field *display = &state->fields[FIELD_DISPLAY];
    const Time since = later(watch->dark_since, later(display->steady, display->tested));
    if (low) {
        watch->dark_since = now;
        state_blame(state, RULE_BIT(BCT_DISPLAY_OFF), FIELD_DISPLAY, now,
                    "GR%d is low, expected every grid high", __builtin_ctz(low) + 1);
    } else if (now > since && now - since >= state->frame && state_grids(state)) {
        watch->dark_since = now;
        result_pass(&state->results[BCT_DISPLAY_OFF]);
        state_confirm(state, FIELD_BIT(FIELD_DISPLAY), since);
    }
}

static void call_roll(GridWatch *watch, ChipState *state, Time now) {
    const Time changed = state_last_change(state, TIMING_FIELDS);
    const Time steady = changed + 2 * state->frame;
    const Time patience = state->frame + state->frame / 4;
    Time oldest = TIME_NEVER;
    unsigned missing = 0;
    for (uint32_t grids = state_grids(state); grids; grids &= grids - 1) {
        const unsigned grid = __builtin_ctz(grids);
        if (watch->pulses[grid].fell < oldest) {
            oldest = watch->pulses[grid].fell;
            missing = grid;
        }
    }
    watch->next_roll_call = now + state->frame / 8;
    if (oldest == TIME_NEVER) {
        return;
    }
    if (now > later(oldest, steady) + patience) {
        state_blame(state, RULE_BIT(BCT_DISPLAY_ON), FIELD_DISPLAY, now,
                    "GR%u has no pulse for %s, expected one a frame", missing + 1,
                    format_duration(now - later(oldest, changed)).text);
    } else if (oldest >= steady) {
        result_pass(&state->results[BCT_DISPLAY_ON]);
        state_confirm(state, FIELD_BIT(FIELD_DISPLAY), oldest);
    }
}

void grids_hold(GridWatch *watch, ChipState *state, Time now) {
    if (!timing_is_steady(state)) {
        watch->fall_count = 0;
    }
    if (!state_is(state, FIELD_WILD, SURELY_NOT)) {
        return;
    }
    const bool lasts = now - watch->low_since > SKEW + state->stream.resolution;
    const uint32_t low = lasts ? watch->low & state_grids(state) : 0;
    if (low & (low - 1)) {
        result_fail(&state->results[BCT_ONE_GRID], watch->low_since,
                    "GR%d and GR%d are low together for %s", __builtin_ctz(low) + 1,
                    __builtin_ctz(low & (low - 1)) + 1,
                    format_duration(now - watch->low_since).text);
    }
    if (state_is(state, FIELD_DISPLAY, SURELY_NOT)) {
        judge_dark(watch, state, low, now);
    } else if (now >= watch->next_roll_call && state_is(state, FIELD_DISPLAY, SURELY) &&
               !(state->unsteady & TIMING_FIELDS)) {
        call_roll(watch, state, now);
    }
}
