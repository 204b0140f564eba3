#include "chips/bct72328s/checker/state.h"

static void make_stale(BctState *state) {
    state->is_stale = true;
    state->next_due = 0;
}

bool bct_state_set(BctState *state, BctFieldId id, uint16_t values) {
    BctField *field = &state->fields[id];
    if (values == field->now) {
        return false;
    }
    field->now = values;
    field->lately |= values;
    state->unsteady |= BCT_FIELD_BIT(id);
    state->changing |= BCT_FIELD_BIT(id);
    make_stale(state);
    return true;
}

void bct_state_know(BctState *state, BctFieldId id, uint16_t values, Time now) {
    state->fields[id] = (BctField){values, values, now, now};
    state->unsteady &= ~BCT_FIELD_BIT(id);
    state->changing &= ~BCT_FIELD_BIT(id);
    make_stale(state);
}

void bct_state_end_transfer(BctState *state, Time now) {
    for (; state->changing; state->changing &= state->changing - 1) {
        state->fields[__builtin_ctz(state->changing)].changed = now;
        state->next_due = 0;
    }
}

void bct_state_set_frame(BctState *state, Time frame) {
    state->frame = frame;
    state->next_due = 0;
}

void bct_state_set_readable(BctState *state, uint32_t pins) {
    state->readable = pins;
    make_stale(state);
}

Time bct_state_last_change(const BctState *state, uint32_t fields) {
    Time last = 0;
    for (; fields; fields &= fields - 1) {
        const Time changed = state->fields[__builtin_ctz(fields)].changed;
        last = changed > last ? changed : last;
    }
    return last;
}

uint16_t bct_transposed_cell(const uint16_t cells[BCT_CELLS], unsigned grid) {
    unsigned values = 0;
    for (unsigned line = 0; line < BCT_SQUARE; line++) {
        values |= (cells[2 * line] >> grid & 0x0101u) << line;
    }
    return (uint16_t)values;
}

static unsigned mode_lines(unsigned mode) {
    return (0x100u << mode) - 1;
}

static BctPattern pattern_of(const BctState *state, const uint16_t *cells, unsigned grid) {
    const unsigned modes = state->fields[BCT_FIELD_MODE].lately;
    const unsigned always = mode_lines(__builtin_ctz(modes));
    const unsigned ever = mode_lines(31 - __builtin_clz(modes));
    const unsigned odd = cells[2 * grid + 1];
    const unsigned evens[2] = {bct_transposed_cell(cells, grid) | (cells[2 * grid] & 0x8080u),
                               cells[2 * grid]};
    unsigned lit = UINT16_MAX;
    unsigned dark = UINT16_MAX;
    unsigned ones[2];
    unsigned zeros[2];
    for (unsigned cathode = 0; cathode < 2; cathode++) {
        ones[cathode] = ~(evens[cathode] >> 8 | (odd & 0xFF00));
        zeros[cathode] = ~((evens[cathode] & 0xFF) | odd << 8);
        if (state->fields[BCT_FIELD_CATHODE].lately >> cathode & 1) {
            lit &= ones[cathode];
            dark &= zeros[cathode];
        }
    }
    const unsigned opposite = (ones[0] & zeros[1]) | (zeros[0] & ones[1]);
    return (BctPattern){.lit = (uint16_t)(lit & always),
                        .dark = (uint16_t)(dark | ~ever),
                        .masked = (uint16_t)(lit & ~ever),
                        .transposed = (uint16_t)(opposite & (lit | dark))};
}

static void refresh(BctState *state) {
    const unsigned modes = state->fields[BCT_FIELD_MODE].lately;
    const bool may_have_six = modes >> BCT72328S_11X6 & 1;
    uint16_t cells[BCT_CELLS];
    unsigned raised = 0;
    state->is_stale = false;
    state->ram_is_known = true;
    for (unsigned address = 0; address < BCT_CELLS; address++) {
        cells[address] = state->fields[address].lately;
        const unsigned ones = cells[address] & 0xFFu;
        state->ram_is_known &= !(ones & cells[address] >> 8);
        raised |= address % 2 ? ones << 8 : ones | (ones ? 1u << address / 2 : 0);
    }
    state->blank_lines = (uint16_t)~raised;
    for (unsigned grid = 0; grid < BCT_GRIDS; grid++) {
        state->patterns[grid] = pattern_of(state, cells, grid);
    }
    state->grids = bct_grid_lines(state->readable) & ~(may_have_six ? BCT_GR7 : 0u);
    state->grid_count = !may_have_six                  ? BCT_GRIDS
                        : modes == 1 << BCT72328S_11X6 ? BCT_GRIDS - 1
                                                       : 0;
}

void bct_state_pass_time(BctState *state, Time now) {
    state->next_due = TIME_NEVER;
    for (uint32_t ids = state->unsteady & ~state->changing; ids; ids &= ids - 1) {
        const BctFieldId id = __builtin_ctz(ids);
        BctField *field = &state->fields[id];
        const Time due = field->changed + BCT_FRAMES_TO_SHOW * state->frame;
        if (due < now) {
            field->lately = field->now;
            field->steady = due;
            state->unsteady &= ~BCT_FIELD_BIT(id);
            state->is_stale = true;
        } else if (due < state->next_due) {
            state->next_due = due;
        }
    }
    state->timing_changed = bct_state_last_change(state, BCT_TIMING_FIELDS);
    if (state->is_stale) {
        refresh(state);
    }
}
