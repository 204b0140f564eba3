#include "chips/bct72328s/checker/picture.h"

#include <string.h>

#include "board/leds.h"

enum {
    EVEN_CELLS = 0x1555
};

static bool can_judge(const BctState *state) {
    const uint32_t switches = BCT_FIELD_BIT(BCT_FIELD_MODE) | BCT_FIELD_BIT(BCT_FIELD_DISPLAY);
    return !(state->unsteady & switches) && bct_state_is_tame(state) &&
           !bct_state_is(state, BCT_FIELD_DISPLAY, BCT_NO);
}

static uint32_t judged_lines(const BctState *state) {
    const bool has_sg11 = state->grid_count == BCT_GRIDS - 1;
    return bct_segment_lines(state->readable) & ~(has_sg11 ? 0u : BCT_SG11);
}

static bool is_transposed(const BctState *state, unsigned line) {
    return line < BCT_SQUARE && bct_state_is(state, BCT_FIELD_CATHODE, BCT_NO);
}

static BctFieldId source_of(const BctState *state, unsigned grid, unsigned line) {
    return is_transposed(state, line) ? 2 * line : 2 * grid + line / 8;
}

// What the last commands ask for, so that a message doesn't mix in what they replaced.
static uint32_t expected_lines(const BctState *state, unsigned grid, uint32_t shown) {
    BctState settled = *state;
    bct_state_pass_time(&settled, TIME_NEVER);
    return (shown | settled.patterns[grid].lit) & ~settled.patterns[grid].dark &
           judged_lines(state);
}

static uint32_t default_rule(const BctLedger *ledger, BctFieldId id) {
    return ledger->causes[id].rules & BCT_RULE_BIT(BCT_DEFAULTS);
}

// Whether each wrong LED is as a burst would leave it if the address didn't rise.
static bool shows_stuck_address(const BctState *state, const BctLedger *ledger, unsigned grid,
                                BctPattern pattern, uint32_t wrong) {
    for (; wrong; wrong &= wrong - 1) {
        const unsigned line = __builtin_ctz(wrong);
        const BctFieldId source = source_of(state, grid, line);
        const BctCause *cause = &ledger->causes[source];
        const SerialTransfer *burst = &cause->transfer;
        if (burst->count <= 2 || burst->count > SERIAL_KEPT_BYTES) {
            return false;
        }
        const unsigned last = burst->bytes[burst->count - 1];
        const unsigned values =
            source == (burst->bytes[0] & 0x0Fu) ? last | ~last << 8 : cause->before;
        const unsigned bit = is_transposed(state, line) ? grid : line % 8;
        if ((values >> bit & 0x0101) != (pattern.lit >> line & 1 ? 0x0100u : 0x0001u)) {
            return false;
        }
    }
    return state->fields[BCT_FIELD_FIXED].now == BCT_NO;
}

// One wrong LED is a fault of the picture. The wrong address mode makes several wrong, or changes
// one that the old and the new value have alike.
static BctCharge charge_cell(const BctState *state, const BctLedger *ledger, unsigned grid,
                             BctPattern pattern, uint32_t wrong) {
    BctCharge charge = {BCT_PICTURE, source_of(state, grid, __builtin_ctz(wrong)),
                        BCT_RULE_BIT(BCT_ABORTED_BYTE) | BCT_RULE_BIT(BCT_ADDRESS_LIMIT), 0};
    if (wrong & (wrong - 1) || state->unsteady & BCT_FIELD_BIT(charge.field)) {
        charge.suspects |= BCT_RULE_BIT(BCT_DEFAULTS) | BCT_RULE_BIT(BCT_ADDRESS_FIXED);
        charge.likely = shows_stuck_address(state, ledger, grid, pattern, wrong)
                            ? BCT_RULE_BIT(BCT_ADDRESS_INCREMENT)
                            : 0;
    }
    for (; wrong && !(ledger->causes[charge.field].rules & charge.suspects); wrong &= wrong - 1) {
        const BctFieldId source = source_of(state, grid, __builtin_ctz(wrong));
        charge.field = ledger->causes[source].rules & charge.suspects ? source : charge.field;
    }
    return charge;
}

static BctCharge charge_for(const BctState *state, const BctLedger *ledger, unsigned grid,
                            BctPattern pattern, uint32_t wrong) {
    const unsigned mode = 31 - __builtin_clz(state->fields[BCT_FIELD_MODE].lately);
    const unsigned line = __builtin_ctz(wrong);
    if (line >= 8 + mode) {
        return (BctCharge){BCT_PICTURE, BCT_FIELD_MODE, UINT32_MAX,
                           BCT_RULE_BIT(BCT_MODE_SEGMENTS)};
    }
    BctCharge charge = charge_cell(state, ledger, grid, pattern, wrong);
    if (wrong == (pattern.transposed & judged_lines(state))) {
        charge.suspects = 0;
        charge.likely = BCT_RULE_BIT(BCT_TRANSPOSITION) | default_rule(ledger, BCT_FIELD_CATHODE);
    } else if (line >= 8) {
        charge.likely = default_rule(ledger, BCT_FIELD_MODE);
    }
    return charge;
}

// Once every grid has been right, so are the fields that the picture rests on.
static void confirm(const BctPicture *picture, const BctState *state, BctLedger *ledger) {
    Time since = TIME_NEVER;
    for (unsigned grid = 0; grid < (state->grids & BCT_GR7 ? BCT_GRIDS : BCT_GRIDS - 1); grid++) {
        since = picture->right_at[grid] < since ? picture->right_at[grid] : since;
    }
    if (!since || ~state->readable & BCT72328S_SG ||
        bct_state_is(state, BCT_FIELD_CATHODE, BCT_EITHER)) {
        return;
    }
    bct_ledger_saw(ledger, BCT_SAW_PICTURE, since);
    uint32_t cells = ledger->on_trial & ~state->unsteady & BCT_RAM_FIELDS;
    if (!cells) {
        return;
    }
    cells &= bct_state_is(state, BCT_FIELD_MODE, 1 << BCT72328S_8X7) ? EVEN_CELLS : BCT_RAM_FIELDS;
    for (BctFieldId id = 0; id < BCT_FIELD_MODE; id++) {
        const unsigned values = state->fields[id].lately;
        cells &= values & values >> 8 ? ~BCT_FIELD_BIT(id) : ~0u;
    }
    bct_ledger_confirm(ledger, state, cells, since);
}

static void credit(BctPicture *picture, const BctState *state, BctLedger *ledger, unsigned grid,
                   BctPattern pattern) {
    const uint32_t lines = judged_lines(state);
    uint32_t fields = 0;
    picture->right_at[grid] = picture->fell;
    picture->seen[grid] |= lines;
    picture->judged[grid] |= (pattern.lit | pattern.dark) & lines;
    if (pattern.lit & lines) {
        bct_ledger_pass(ledger, BCT_PICTURE);
    }
    if (pattern.transposed & lines) {
        bct_ledger_pass(ledger, BCT_TRANSPOSITION);
        fields |= BCT_FIELD_BIT(BCT_FIELD_CATHODE);
    }
    if (pattern.masked & lines) {
        bct_ledger_pass(ledger, BCT_MODE_SEGMENTS);
        fields |= BCT_FIELD_BIT(BCT_FIELD_MODE);
    }
    if (fields & ledger->on_trial) {
        bct_ledger_confirm(ledger, state, fields, picture->fell);
    }
    confirm(picture, state, ledger);
}

static void add_light(BctPicture *picture, Time now) {
    if (picture->moved == picture->fell) {
        memset(picture->high_for, 0, sizeof picture->high_for);
    }
    for (uint32_t lines = picture->segments; lines; lines &= lines - 1) {
        picture->high_for[__builtin_ctz(lines)] += now - picture->moved;
    }
    picture->moved = now;
}

static void judge_pulse(BctPicture *picture, const BctState *state, BctLedger *ledger, Time now) {
    const unsigned grid = __builtin_ctz(picture->grids);
    const uint32_t lines = judged_lines(state);
    const Time length = now - picture->fell;
    const Time quarter_sixteenth = state->frame / (BCT_GRIDS + 1) / 64;
    const Time ghost = length / LED_GHOST_RATIO;
    const Time tolerance =
        (quarter_sixteenth > ghost ? quarter_sixteenth : ghost) + stream_slack(state->stream);
    const BctPattern at_fall = picture->at_fall;
    const BctPattern at_rise = state->patterns[grid];
    const BctPattern pattern = {at_rise.lit & at_fall.lit, at_rise.dark & at_fall.dark,
                                at_rise.masked & at_fall.masked,
                                at_rise.transposed & at_fall.transposed};
    uint32_t glowing = picture->segments;
    uint32_t faint = ~picture->segments;
    if (picture->moved != picture->fell || length <= tolerance) {
        add_light(picture, now);
        glowing = faint = 0;
        for (unsigned line = 0; line < BCT_SEGMENTS; line++) {
            glowing |= (uint32_t)(picture->high_for[line] > tolerance) << line;
            faint |= (uint32_t)(length - picture->high_for[line] > tolerance) << line;
        }
    }
    const uint32_t wrong = ((pattern.lit & faint) | (pattern.dark & glowing)) & lines;
    if (wrong) {
        const uint32_t shown = glowing & ~(pattern.lit & faint) & lines;
        picture->right_at[grid] = 0;
        bct_ledger_blame(ledger, charge_for(state, ledger, grid, pattern, wrong), now,
                         "GR%u shows %03X, expected %03X", grid + 1, shown,
                         expected_lines(state, grid, shown));
    } else if (length > 2 * tolerance) {
        credit(picture, state, ledger, grid, pattern);
    }
}

void bct_picture_move(BctPicture *picture, const BctState *state, BctLedger *ledger, Pins pins,
                      Time now) {
    const uint32_t grids = bct_grid_lines(pins_low(pins)) & state->grids;
    if (grids != picture->grids) {
        // A pulse longer than a frame may span a change that neither of its ends knows of.
        if (picture->judging && can_judge(state) && now - picture->fell < state->frame) {
            judge_pulse(picture, state, ledger, now);
        }
        picture->grids = grids;
        picture->judging = grids && !(grids & (grids - 1)) && can_judge(state);
        if (picture->judging) {
            picture->fell = picture->moved = now;
            picture->at_fall = state->patterns[__builtin_ctz(grids)];
        }
    } else if (picture->judging) {
        add_light(picture, now);
    }
    picture->segments = bct_high_segments(pins);
}

void bct_picture_explain(const BctPicture *picture, BctLedger *ledger) {
    unsigned seen = 0;
    unsigned judged = 0;
    for (unsigned grid = 0; grid < BCT_GRIDS; grid++) {
        seen += __builtin_popcount(picture->seen[grid]);
        judged += __builtin_popcount(picture->judged[grid]);
    }
    if (judged < seen) {
        result_skip(&ledger->results[BCT_PICTURE],
                    "%u of %u LEDs weren't judged: the trace doesn't show what was set for them",
                    seen - judged, seen);
    }
}
