#include "chips/bct72328s/checker/dark_frame.h"

#include <math.h>

#define PERIOD_TOLERANCE 0.02

static void compare_period(BctDarkFrame *frame, const BctState *state, BctLedger *ledger,
                           Time period, Time now) {
    Time *on_period = &frame->on_periods[__builtin_ctz(state->fields[BCT_FIELD_MODE].lately)];
    const bool is_measured = *on_period && *on_period != TIME_NEVER;
    const double ratio = is_measured ? (double)period / (double)*on_period : 1;
    const bool agrees =
        fabs(ratio - 1) <=
        PERIOD_TOLERANCE + 2.0 * (double)stream_slack(state->stream) / (double)period;
    if (bct_state_is(state, BCT_FIELD_DISPLAY, BCT_YES)) {
        *on_period = agrees && *on_period != TIME_NEVER ? period : TIME_NEVER;
    } else if (is_measured && bct_state_is(state, BCT_FIELD_DISPLAY, BCT_NO)) {
        result_measure(&ledger->results[BCT_FRAME_OFF], 100 * ratio);
        if (agrees) {
            bct_ledger_pass(ledger, BCT_FRAME_OFF);
        } else {
            bct_ledger_blame(ledger,
                             (BctCharge){.check = BCT_FRAME_OFF, .field = BCT_FIELD_DISPLAY}, now,
                             "KS%d repeats in %s, expected %s as with the display on,",
                             __builtin_ctz(frame->line) + 1, format_duration(period).text,
                             format_duration(*on_period).text);
        }
    }
}

// A chip may put the picture on the SG lines with the display off, so only a line that the picture
// leaves low can be timed.
void bct_dark_frame_rise(BctDarkFrame *frame, const BctState *state, BctLedger *ledger,
                         uint32_t risen, Time now) {
    const uint32_t fields = BCT_TIMING_FIELDS | BCT_RAM_FIELDS;
    const unsigned modes = state->fields[BCT_FIELD_MODE].lately;
    const uint32_t lines =
        state->blank_lines & bct_segment_lines(state->readable) & BCT_STROBE_LINES;
    const bool is_steady = lines && !(state->unsteady & fields) &&
                           bct_state_is(state, BCT_FIELD_KEY_SCAN, BCT_YES) &&
                           bct_state_is_tame(state) && !(modes & (modes - 1));
    const uint32_t line = is_steady ? lines & -lines : 0;
    if (line != frame->line) {
        frame->line = line;
        frame->rose = 0;
    }
    // Two rises in one key slot count as one.
    if (!(risen & line) || (frame->rose && now - frame->rose < state->frame / 8)) {
        return;
    }
    if (frame->rose > bct_state_last_change(state, fields)) {
        compare_period(frame, state, ledger, now - frame->rose, now);
    }
    frame->rose = now;
}
