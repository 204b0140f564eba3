#include "chips/bct72328s/checker/grids.h"

#include <math.h>

#define SKEW ((Time)100) // between two outputs that are meant to move together
#define SLOT_TOLERANCE 0.04
#define WIDTH_TOLERANCE 0.25 // of a sixteenth

static const BctCharge frame_charge = {.check = BCT_FRAME, .field = BCT_FIELD_MODE};

// A chip may restart or cut a frame when one of these fields changes.
static bool timing_is_steady(const BctState *state) {
    return !(state->unsteady & BCT_TIMING_FIELDS) && bct_state_is_tame(state) && state->grid_count;
}

// `age` is 0 for the newest fall.
static Time fall_time(const BctGrids *grids, unsigned age) {
    return grids->fall_times[(grids->fall_count - age) % BCT_KEPT_FALLS];
}

static unsigned fall_grid(const BctGrids *grids, unsigned age) {
    return grids->fall_grids[(grids->fall_count - age) % BCT_KEPT_FALLS];
}

static Time gap_before(const BctGrids *grids, unsigned age) {
    return fall_time(grids, age) - fall_time(grids, age + 1);
}

static Time median_gap(const BctGrids *grids, unsigned count) {
    Time gaps[BCT_GRIDS] = {0};
    for (unsigned i = 0; i < count; i++) {
        const Time gap = gap_before(grids, i);
        unsigned place = i;
        for (; place > 0 && gaps[place - 1] > gap; place--) {
            gaps[place] = gaps[place - 1];
        }
        gaps[place] = gap;
    }
    return gaps[count / 2];
}

// In any order, the pulses of a frame start one slot apart, but for two slots at the key slot.
static bool judge_frame(const BctGrids *grids, const BctState *state, BctLedger *ledger, Time now) {
    const unsigned count = state->grid_count;
    uint32_t seen = 0;
    for (unsigned i = 0; i < count; i++) {
        seen |= 1u << fall_grid(grids, i);
    }
    if (seen != (1u << count) - 1) {
        bct_ledger_blame(ledger, frame_charge, now,
                         "GR%d is missing from %u pulses in a row, expected one of each grid",
                         __builtin_ctz(~seen) + 1, count);
        return false;
    }
    const Time slot = median_gap(grids, count);
    // The slot is measured too, and its error counts twice at the key slot.
    const double tolerance =
        SLOT_TOLERANCE + 3.0 * (double)stream_slack(state->stream) / (double)slot;
    unsigned key_slots = 0;
    for (unsigned i = 0; i < count; i++) {
        const double slots = (double)gap_before(grids, i) / (double)slot;
        key_slots += slots > 1.5;
        if (fabs(slots - (slots > 1.5 ? 2 : 1)) > tolerance) {
            bct_ledger_blame(
                ledger, frame_charge, now,
                "GR%u starts %.2f slots of %s after GR%u, expected 1, or 2 at the key slot,",
                fall_grid(grids, i) + 1, slots, format_duration(slot).text,
                fall_grid(grids, i + 1) + 1);
            return false;
        }
    }
    const Time frame = now - fall_time(grids, count);
    result_measure(&ledger->results[BCT_FRAME], (double)frame / MILLISECOND);
    if (key_slots != 1) {
        bct_ledger_blame(ledger, frame_charge, now, "a frame of %s has %u key slots, expected 1",
                         format_duration(frame).text, key_slots);
    }
    return key_slots == 1;
}

// True if it is surely the one width that was set.
static bool judge_width(const BctState *state, BctLedger *ledger, unsigned grid,
                        const BctPulse *pulse, Time now) {
    static const unsigned widths[BCT_WIDTHS] = {1, 2, 4, 10, 11, 12, 13, 14};
    const unsigned codes = state->fields[BCT_FIELD_WIDTH].lately;
    RuleResult *result = &ledger->results[BCT_PULSE_WIDTH];
    const double sixteenth = (double)(now - pulse->fell) / (state->grid_count + 1) / 16;
    const double width = (double)(pulse->rose - pulse->fell) / sixteenth;
    const double blur = (double)stream_slack(state->stream) / sixteenth;
    double expected = INFINITY;
    for (unsigned code = 0; code < BCT_WIDTHS; code++) {
        if (codes >> code & 1 && fabs(widths[code] - width) < fabs(expected - width)) {
            expected = widths[code];
        }
    }
    result_measure(result, width);
    if (fabs(width - expected) > WIDTH_TOLERANCE + blur) {
        bct_ledger_blame(ledger, (BctCharge){.check = BCT_PULSE_WIDTH, .field = BCT_FIELD_WIDTH},
                         now, "GR%u is low for %.2f sixteenths of the slot, expected %.0f",
                         grid + 1, width, expected);
        return false;
    }
    if (blur > WIDTH_TOLERANCE) {
        result_skip(result, "the trace is too coarse to tell sixteenths apart");
        return false;
    }
    return !(codes & (codes - 1));
}

static void judge_fall(BctGrids *grids, const BctState *state, BctLedger *ledger, unsigned grid,
                       Time now) {
    const unsigned count = state->grid_count;
    const bool has_all = state->grids == (1u << count) - 1;
    const unsigned present = has_all ? count : (unsigned)__builtin_popcount(state->grids);
    const BctPulse *pulse = &grids->pulses[grid];
    const Time period = now - pulse->fell;
    const Time length = pulse->rose - pulse->fell;
    grids->fall_count++;
    grids->fall_times[grids->fall_count % BCT_KEPT_FALLS] = now;
    grids->fall_grids[grids->fall_count % BCT_KEPT_FALLS] = (uint8_t)grid;
    if (grids->fall_count <= present) {
        grids->frame_was_right = false;
        grids->right_period = 0;
        return;
    }
    const bool is_in_turn = fall_grid(grids, present) == grid;
    if (has_all && 16 * state->stream->resolution < period) {
        const bool repeats = grids->frame_was_right && is_in_turn &&
                             gap_before(grids, 0) == gap_before(grids, count);
        grids->frame_was_right = repeats || judge_frame(grids, state, ledger, now);
        if (!grids->frame_was_right) {
            return;
        }
        bct_ledger_pass(ledger, BCT_FRAME);
    }
    if (is_in_turn && ((period == grids->right_period && length == grids->right_length) ||
                       judge_width(state, ledger, grid, pulse, now))) {
        grids->right_period = period;
        grids->right_length = length;
        bct_ledger_pass(ledger, BCT_PULSE_WIDTH);
        bct_ledger_saw(ledger, BCT_SAW_WIDTH, pulse->fell);
    }
}

void bct_grids_move(BctGrids *grids, const BctState *state, BctLedger *ledger, uint32_t low,
                    Time now) {
    for (uint32_t moved = low ^ grids->low; moved; moved &= moved - 1) {
        const unsigned grid = __builtin_ctz(moved);
        BctPulse *pulse = &grids->pulses[grid];
        if (!(low >> grid & 1)) {
            pulse->rose = now;
            continue;
        }
        if (state->grids >> grid & 1 && timing_is_steady(state)) {
            judge_fall(grids, state, ledger, grid, now);
        }
        if ((low & state->grids) == 1u << grid && state->grids != 1u << grid) {
            bct_ledger_pass(ledger, BCT_ONE_GRID);
        }
        pulse->fell = now;
    }
    grids->low = low;
    grids->low_since = now;
}

static void judge_dark(BctGrids *grids, const BctState *state, BctLedger *ledger, uint32_t low,
                       Time now) {
    const Time since = later(grids->dark_since, state->fields[BCT_FIELD_DISPLAY].steady);
    if (low) {
        grids->dark_since = now;
        bct_ledger_blame(ledger, (BctCharge){BCT_DISPLAY_OFF, BCT_FIELD_DISPLAY, UINT32_MAX, 0},
                         now, "GR%d is low, expected every grid high", __builtin_ctz(low) + 1);
    } else if (now >= since + state->frame && state->grids) {
        bct_ledger_saw(ledger, BCT_SAW_DISPLAY, now - state->frame);
        bct_ledger_confirm(ledger, state, BCT_FIELD_BIT(BCT_FIELD_DISPLAY), now - state->frame);
        if (now >= grids->dark_counted + state->frame) {
            grids->dark_counted = now;
            bct_ledger_pass(ledger, BCT_DISPLAY_OFF);
        }
    }
}

static void call_roll(BctGrids *grids, const BctState *state, BctLedger *ledger, Time now) {
    const Time steady = state->timing_changed + BCT_FRAMES_TO_SHOW * state->frame;
    const Time patience = state->frame + state->frame / 4;
    Time oldest = TIME_NEVER;
    unsigned missing = 0;
    for (uint32_t lines = state->grids; lines; lines &= lines - 1) {
        const unsigned grid = __builtin_ctz(lines);
        if (grids->pulses[grid].fell < oldest) {
            oldest = grids->pulses[grid].fell;
            missing = grid;
        }
    }
    grids->next_roll_call = now + state->frame / 8;
    if (oldest == TIME_NEVER) {
        return;
    }
    if (now > later(oldest, steady) + patience) {
        bct_ledger_blame(ledger, (BctCharge){BCT_DISPLAY_ON, BCT_FIELD_DISPLAY, UINT32_MAX, 0}, now,
                         "GR%u has no pulse for %s, expected one a frame", missing + 1,
                         format_duration(now - later(oldest, state->timing_changed)).text);
    } else if (oldest >= steady) {
        bct_ledger_pass(ledger, BCT_DISPLAY_ON);
        bct_ledger_saw(ledger, BCT_SAW_DISPLAY, oldest);
        bct_ledger_confirm(ledger, state, BCT_FIELD_BIT(BCT_FIELD_DISPLAY), oldest);
    }
}

void bct_grids_hold(BctGrids *grids, const BctState *state, BctLedger *ledger, Time now) {
    if (!timing_is_steady(state)) {
        grids->fall_count = 0;
    }
    if (!bct_state_is_tame(state)) {
        return;
    }
    uint32_t low = grids->low & state->grids;
    if (low && now - grids->low_since <= SKEW + stream_slack(state->stream)) {
        low = 0;
    }
    if (low & (low - 1)) {
        result_fail(&ledger->results[BCT_ONE_GRID], grids->low_since,
                    "GR%d and GR%d are low together for %s", __builtin_ctz(low) + 1,
                    __builtin_ctz(low & (low - 1)) + 1,
                    format_duration(now - grids->low_since).text);
    }
    if (bct_state_is(state, BCT_FIELD_DISPLAY, BCT_NO)) {
        judge_dark(grids, state, ledger, low, now);
    } else if (now >= grids->next_roll_call && bct_state_is(state, BCT_FIELD_DISPLAY, BCT_YES) &&
               !(state->unsteady & BCT_TIMING_FIELDS)) {
        call_roll(grids, state, ledger, now);
    }
}
