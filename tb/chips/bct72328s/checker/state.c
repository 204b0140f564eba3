#include "chips/bct72328s/checker/state.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    FRAMES_TO_SHOW = 2
};

void state_set(ChipState *state, FieldId id, uint16_t values, uint32_t rules) {
    Field *field = &state->fields[id];
    if (values == field->now) {
        return;
    }
    field->now = values;
    field->lately |= values;
    field->rules = rules;
    state->unsteady |= FIELD_BIT(id);
    state->changing |= FIELD_BIT(id);
    state->touched |= FIELD_BIT(id);
    state->patterns_are_stale = true;
}

void state_test(ChipState *state, FieldId id, uint32_t rules) {
    state->fields[id].rules |= rules;
    state->fields[id].tested = TIME_NEVER;
    state->touched |= FIELD_BIT(id);
}

// A chip may keep a whole transfer to itself until STB rises, so its time runs from then.
void state_stamp(ChipState *state, const Transfer *transfer, Time now) {
    for (uint32_t ids = state->touched; ids; ids &= ids - 1) {
        const FieldId id = __builtin_ctz(ids);
        Field *field = &state->fields[id];
        field->cause = *transfer;
        field->tested = now;
        if (state->changing & FIELD_BIT(id)) {
            field->changed = now;
            state->next_steady = 0;
        }
    }
    state->touched = state->changing = 0;
}

void state_set_frame(ChipState *state, Time frame) {
    state->frame = frame;
    state->next_steady = 0;
}

void state_pass_time(ChipState *state, Time now) {
    if (now <= state->next_steady) {
        return;
    }
    state->next_steady = TIME_NEVER;
    for (uint32_t ids = state->unsteady & ~state->changing; ids; ids &= ids - 1) {
        const FieldId id = __builtin_ctz(ids);
        Field *field = &state->fields[id];
        const Time due = field->changed + FRAMES_TO_SHOW * state->frame;
        if (due < now) {
            field->lately = field->now;
            field->steady = due;
            state->unsteady &= ~FIELD_BIT(id);
            state->patterns_are_stale = true;
        } else if (due < state->next_steady) {
            state->next_steady = due;
        }
    }
}

Time state_last_change(const ChipState *state, uint32_t fields) {
    Time last = 0;
    for (; fields; fields &= fields - 1) {
        const Time changed = state->fields[__builtin_ctz(fields)].changed;
        last = changed > last ? changed : last;
    }
    return last;
}

static uint16_t mode_lines(unsigned mode) {
    return (uint16_t)((0x100u << mode) - 1);
}

// Two copies of the RAM, one with its unknown bits 0 and one with them 1, bound the picture.
static Pattern pattern_between(const ChipState *state, bct72328s_registers_t *least,
                               bct72328s_registers_t *most, unsigned grid) {
    const unsigned modes = state->fields[FIELD_MODE].lately;
    const uint16_t always = mode_lines(__builtin_ctz(modes));
    const uint16_t ever = mode_lines(31 - __builtin_clz(modes));
    uint16_t lit = UINT16_MAX;
    uint16_t dark = UINT16_MAX;
    uint16_t ones[2];
    uint16_t zeros[2];
    for (unsigned cathode = 0; cathode < 2; cathode++) {
        least->common_cathode = most->common_cathode = cathode;
        ones[cathode] = bct72328s_registers_pattern(least, grid);
        zeros[cathode] = (uint16_t)~bct72328s_registers_pattern(most, grid);
        if (state->fields[FIELD_CATHODE].lately >> cathode & 1) {
            lit &= ones[cathode];
            dark &= zeros[cathode];
        }
    }
    return (Pattern){.lit = lit & always,
                     .dark = dark | (uint16_t)~ever,
                     .masked = lit & ~ever,
                     .transposed = ((ones[0] & zeros[1]) | (zeros[0] & ones[1])) & (lit | dark)};
}

void state_refresh(ChipState *state) {
    if (!state->patterns_are_stale) {
        return;
    }
    state->patterns_are_stale = false;
    bct72328s_registers_t least = {.mode = BCT72328S_11X6};
    bct72328s_registers_t most = least;
    unsigned raised = 0;
    state->ram_is_known = true;
    for (unsigned address = 0; address < BCT72328S_RAM_SIZE; address++) {
        const unsigned values = state->fields[address].lately;
        least.ram[address] = (uint8_t) ~(values >> 8);
        most.ram[address] = (uint8_t)values;
        state->ram_is_known &= least.ram[address] == most.ram[address];
        raised |= (unsigned)most.ram[address] << address % 2 * 8;
        raised |= address % 2 == 0 && most.ram[address] ? 1u << address / 2 : 0;
    }
    state->blank_lines = (uint16_t)~raised;
    for (unsigned grid = 0; grid < GRIDS; grid++) {
        state->patterns[grid] = pattern_between(state, &least, &most, grid);
    }
}

void state_confirm(ChipState *state, uint32_t fields, Time since) {
    for (uint32_t ids = fields & ~state->unsteady; ids; ids &= ids - 1) {
        Field *field = &state->fields[__builtin_ctz(ids)];
        if (field->tested > since || field->steady > since) {
            continue;
        }
        for (; field->rules; field->rules &= field->rules - 1) {
            result_pass(&state->results[__builtin_ctz(field->rules)]);
        }
    }
}

static void add_cause(Buffer *text, const Transfer *cause) {
    if (!cause->count && !cause->bits) {
        buffer_add(text, " after power-on");
        return;
    }
    buffer_add(text, " after ");
    if (cause->count) {
        buffer_add(text, "`%s`", transfer_label(cause, TRANSFER_KEPT_BYTES).text);
    }
    if (cause->bits && !cause->reading) {
        buffer_add(text, "%sa byte cut off at bit %u", cause->count ? " and " : "", cause->bits);
    }
    if (cause->line) {
        buffer_add(text, " on line %" PRIu32, cause->line);
    } else {
        buffer_add(text, " at %s", format_time(cause->start).text);
    }
}

void state_blame(ChipState *state, uint32_t rules, FieldId id, Time time, const char *format, ...) {
    char words[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    Buffer text = {0};
    buffer_add(&text, "%s", words);
    add_cause(&text, &state->fields[id].cause);
    for (rules |= state->fields[id].rules; rules; rules &= rules - 1) {
        result_fail(&state->results[__builtin_ctz(rules)], time, "%s", text.text);
    }
    buffer_free(&text);
}
