#include <string.h>

#include "chips/bc759x/checker/watch.h"

enum {
    GLOBAL_CTL = 0xF0,
    BLINK_SPEED = 0xF2,
    DIM_CTL = 0xF3,
    RESERVED_BITS = 0xFC
};

void state_power_up(Watch *watch) {
    ChipState *state = &watch->state;
    const Cause power_up = {.time = watch->now, .rule = RULE_PICTURE};
    *state = (ChipState){.latest = power_up, .scan_settled_at = watch->now};
    const unsigned count = watch->chip->digits * (watch->chip->chain.clock_pin ? 4 : 1);
    bc759x_registers_reset(&state->least, count);
    state->most = state->least;
    for (unsigned address = 0; address < count; address++) {
        state->registers[address] = (RegisterWatch){.settled_at = watch->now, .cause = power_up};
    }
}

static void unsettle(Watch *watch, unsigned address, const Cause *cause) {
    const Time settled_at = watch->now + watch->settling_time;
    watch->state.registers[address] =
        (RegisterWatch){.settled_at = settled_at, .proof_from = settled_at, .cause = *cause};
}

void state_forget(Watch *watch, const Cause *cause) {
    ChipState *state = &watch->state;
    const uint8_t count = state->least.count;
    state->least = (bc759x_registers_t){.count = count};
    state->most = (bc759x_registers_t){.count = count,
                                       .blink_speed = 0xFF,
                                       .dim_level = 0x0F,
                                       .display_off = true,
                                       .blink_off = true};
    memset(state->most.display, 0xFF, count);
    memset(state->most.blink, 0xFF, count);
    for (unsigned address = 0; address < count; address++) {
        unsettle(watch, address, cause);
    }
    // Out of step with us, the chip can finish a byte later than we do.
    state->scan_settled_at = watch->now + watch->settling_time + UART_BYTE_TIME;
    state->blink_settled_at = state->scan_settled_at;
}

bool state_defines(const ChipState *state, uint16_t command) {
    bc759x_registers_t scratch = state->least;
    return !(command >> 8 == GLOBAL_CTL && command & RESERVED_BITS) &&
           bc759x_registers_apply(&scratch, command);
}

static uint8_t either(uint8_t a, uint8_t b, bool most) {
    return most ? a | b : a & b;
}

static void admit(bc759x_registers_t *bound, const bc759x_registers_t *other, bool most) {
    for (unsigned address = 0; address < bound->count; address++) {
        bound->display[address] = either(bound->display[address], other->display[address], most);
        bound->blink[address] = either(bound->blink[address], other->blink[address], most);
    }
    bound->blink_speed = either(bound->blink_speed, other->blink_speed, most);
    bound->dim_level = either(bound->dim_level, other->dim_level, most);
    bound->display_off = either(bound->display_off, other->display_off, most);
    bound->blink_off = either(bound->blink_off, other->blink_off, most);
}

static bool same_register(const bc759x_registers_t *a, const bc759x_registers_t *b,
                          unsigned address) {
    return a->display[address] == b->display[address] && a->blink[address] == b->blink[address];
}

static bool same_switches(const bc759x_registers_t *a, const bc759x_registers_t *b) {
    return a->display_off == b->display_off && a->blink_off == b->blink_off;
}

static void note_settings(Watch *watch, uint16_t command, const bc759x_registers_t *least,
                          const bc759x_registers_t *most) {
    ChipState *state = &watch->state;
    const unsigned opcode = command >> 8;
    const Time settled_at = watch->now + watch->settling_time;
    // Only a command that surely changes nothing leaves the scan alone.
    const bool same_level = least->dim_level == most->dim_level &&
                            state->least.dim_level == state->most.dim_level &&
                            least->dim_level == state->least.dim_level;
    const bool same_control = same_switches(least, most) && same_switches(least, &state->least) &&
                              same_switches(most, &state->most);
    if ((opcode == DIM_CTL && !same_level) || (opcode == GLOBAL_CTL && !same_control) ||
        command == BC759X_RESET) {
        state->scan_settled_at = later(state->scan_settled_at, settled_at);
    }
    const bool sets_blink_bits = opcode >> 5 == 1 || opcode >> 4 == 0xD;
    if (sets_blink_bits || opcode == GLOBAL_CTL || opcode == BLINK_SPEED) {
        state->blink_settled_at = later(state->blink_settled_at, settled_at);
    }
    if (opcode == BLINK_SPEED) {
        state->speed_changed_at = watch->now;
    }
}

bool state_apply(Watch *watch, const Cause *cause, bool surely_taken) {
    ChipState *state = &watch->state;
    if (!state_defines(state, cause->command)) {
        return false;
    }
    const bc759x_registers_t least = state->least;
    const bc759x_registers_t most = state->most;
    bc759x_registers_apply(&state->least, cause->command);
    bc759x_registers_apply(&state->most, cause->command);
    if (!surely_taken) {
        admit(&state->least, &least, false);
        admit(&state->most, &most, true);
    }
    const bool switched =
        !same_switches(&least, &state->least) || !same_switches(&most, &state->most);
    for (unsigned address = 0; address < least.count; address++) {
        if (switched || !same_register(&least, &state->least, address) ||
            !same_register(&most, &state->most, address)) {
            unsettle(watch, address, cause);
        }
    }
    note_settings(watch, cause->command, &least, &most);
    if (cause->command == BC759X_RESET && surely_taken) {
        state->speed_changed_at = 0;
    }
    state->latest = *cause;
    return true;
}

void state_refuse(Watch *watch, const Cause *cause) {
    ChipState *state = &watch->state;
    bc759x_registers_t taken = state->least;
    bc759x_registers_apply(&taken, cause->command);
    for (unsigned address = 0; address < taken.count; address++) {
        if (taken.display[address] != state->least.display[address]) {
            RegisterWatch *watched = &state->registers[address];
            watched->cause = *cause;
            watched->proof_from = later(watch->now, watch->ready_at) + watch->settling_time;
            watched->seen_right = false;
        }
    }
}

Expected state_expected(const ChipState *state, unsigned address) {
    const bc759x_registers_t *least = &state->least;
    const bc759x_registers_t *most = &state->most;
    if (least->display_off) {
        return (Expected){0};
    }
    const uint8_t may_blink = least->blink_off ? 0 : most->blink[address];
    const uint8_t must_blink = most->blink_off ? 0 : least->blink[address];
    return (Expected){.steady = least->display[address] & ~may_blink,
                      .blinking = least->display[address] & must_blink,
                      .possible = most->display[address]};
}

Label cause_label(const Cause *cause) {
    if (!cause->is_command) {
        return format_label("after power-up");
    }
    return format_label("after `%02X %02X` %s", cause->command >> 8, cause->command & 0xFF,
                        place_label(cause->line, cause->time).text);
}
