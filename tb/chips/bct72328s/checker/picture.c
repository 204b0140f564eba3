#include "chips/bct72328s/checker/picture.h"

#include <string.h>

enum {
    SQUARE_LINES = 7,
    EVEN_ADDRESSES = 0x1555
};

static bool can_judge(const ChipState *state) {
    const uint32_t switches = FIELD_BIT(FIELD_MODE) | FIELD_BIT(FIELD_DISPLAY);
    return !(state->unsteady & switches) && state_is(state, FIELD_WILD, SURELY_NOT) &&
           !state_is(state, FIELD_DISPLAY, SURELY_NOT);
}

static uint32_t judged_lines(const ChipState *state) {
    const bool has_sg11 = state_is(state, FIELD_MODE, 1 << BCT72328S_11X6);
    return segment_lines(state->stream.present) & ~(has_sg11 ? 0u : SG11);
}

static FieldId source_of(const ChipState *state, unsigned grid, unsigned line) {
    if (line < SQUARE_LINES && state_is(state, FIELD_CATHODE, SURELY_NOT)) {
        return 2 * line;
    }
    return 2 * grid + line / 8;
}

// What the last commands ask for, so that a message doesn't mix in what they replaced.
static uint32_t expected_lines(const ChipState *state, unsigned grid, uint32_t shown) {
    ChipState settled = *state;
    state_pass_time(&settled, TIME_NEVER);
    state_refresh(&settled);
    return (shown | settled.patterns[grid].lit) & ~settled.patterns[grid].dark &
           judged_lines(state);
}

static void report(ChipState *state, unsigned grid, Pattern pattern, uint32_t shown, uint32_t wrong,
                   Time now) {
    const unsigned mode = 31 - __builtin_clz(state->fields[FIELD_MODE].lately);
    const unsigned line = __builtin_ctz(wrong);
    uint32_t rules = RULE_BIT(BCT_PICTURE);
    FieldId source = source_of(state, grid, line);
    if (line >= 8 + mode) {
        rules = RULE_BIT(BCT_MODE_SEGMENTS);
        source = FIELD_MODE;
    } else if (wrong & pattern.transposed) {
        rules |= RULE_BIT(BCT_TRANSPOSITION) | state->fields[FIELD_CATHODE].rules;
    } else if (line >= 8) {
        rules |= state->fields[FIELD_MODE].rules;
    }
    state_blame(state, rules, source, now, "GR%u shows %03X, expected %03X", grid + 1, shown,
                expected_lines(state, grid, shown));
}

// Once every grid has been right, so are the fields that the picture rests on.
static void confirm(PictureWatch *watch, ChipState *state, unsigned grid) {
    if (!watch->right_grids) {
        watch->right_since = watch->fell;
    }
    watch->right_grids |= 1u << grid;
    if ((watch->right_grids & 0x3F) != 0x3F || state_grids(state) & ~watch->right_grids) {
        return;
    }
    watch->right_grids = 0;
    uint32_t fields = state_is(state, FIELD_MODE, 1 << BCT72328S_8X7) ? EVEN_ADDRESSES : RAM_FIELDS;
    for (FieldId id = 0; id < FIELD_MODE; id++) {
        const unsigned values = state->fields[id].lately;
        fields &= values & values >> 8 ? ~FIELD_BIT(id) : ~0u;
    }
    if (!(~state->stream.present & BCT72328S_SG) && !state_is(state, FIELD_CATHODE, EITHER)) {
        state_confirm(state, fields, watch->right_since);
    }
}

static void credit(PictureWatch *watch, ChipState *state, Pattern pattern, uint32_t lines) {
    if (pattern.lit & lines) {
        result_pass(&state->results[BCT_PICTURE]);
    }
    if (pattern.transposed & lines) {
        result_pass(&state->results[BCT_TRANSPOSITION]);
        state_confirm(state, FIELD_BIT(FIELD_CATHODE), watch->fell);
    }
    if (pattern.masked & lines) {
        result_pass(&state->results[BCT_MODE_SEGMENTS]);
        state_confirm(state, FIELD_BIT(FIELD_MODE), watch->fell);
    }
}

static void judge_pulse(PictureWatch *watch, ChipState *state, Time now) {
    const unsigned grid = __builtin_ctz(watch->grids);
    const uint32_t lines = judged_lines(state);
    const Time length = now - watch->fell;
    const Time quarter_sixteenth = state->frame / (GRIDS + 1) / 64;
    const Time tolerance = (quarter_sixteenth > length / 20 ? quarter_sixteenth : length / 20) +
                           state->stream.resolution;
    state_refresh(state);
    const Pattern at_rise = state->patterns[grid];
    const Pattern pattern = {at_rise.lit & watch->at_fall.lit, at_rise.dark & watch->at_fall.dark,
                             at_rise.masked & watch->at_fall.masked,
                             at_rise.transposed & watch->at_fall.transposed};
    uint32_t glowing = 0;
    uint32_t faint = 0;
    for (unsigned line = 0; line < SEGMENTS; line++) {
        glowing |= (uint32_t)(watch->high_for[line] > tolerance) << line;
        faint |= (uint32_t)(length - watch->high_for[line] > tolerance) << line;
    }
    const uint32_t wrong = ((pattern.lit & faint) | (pattern.dark & glowing)) & lines;
    if (wrong) {
        watch->right_grids = 0;
        report(state, grid, pattern, glowing & ~(pattern.lit & faint) & lines, wrong, now);
    } else if (length > 2 * tolerance) {
        credit(watch, state, pattern, lines);
        confirm(watch, state, grid);
    }
}

void picture_move(PictureWatch *watch, ChipState *state, Pins pins, Time now) {
    const uint32_t grids = grid_lines(pins_low(pins)) & state_grids(state);
    if (watch->judging) {
        for (uint32_t lines = watch->segments; lines; lines &= lines - 1) {
            watch->high_for[__builtin_ctz(lines)] += now - watch->moved;
        }
    }
    if (grids != watch->grids) {
        // A pulse longer than a frame may span a change that neither of its ends knows of.
        if (watch->judging && can_judge(state) && now - watch->fell < state->frame) {
            judge_pulse(watch, state, now);
        }
        watch->judging = __builtin_popcount(grids) == 1 && can_judge(state);
        if (watch->judging) {
            state_refresh(state);
            watch->fell = now;
            watch->at_fall = state->patterns[__builtin_ctz(grids)];
            memset(watch->high_for, 0, sizeof watch->high_for);
        }
    }
    watch->grids = grids;
    watch->segments = high_segments(pins);
    watch->moved = now;
}
