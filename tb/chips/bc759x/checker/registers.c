#include "chips/bc759x/checker/registers.h"

#include <string.h>

#include "board/uart_decoder.h"

static void blame(Bc759xRegister *history, const Bc759xCause *cause, Time proof_from,
                  uint8_t at_stake) {
    history->cause = *cause;
    history->at_stake = at_stake;
    history->proof_from = proof_from;
    history->version++;
}

static void unsettle(Bc759xRegisters *registers, unsigned address, const Bc759xCause *cause,
                     uint8_t at_stake) {
    Bc759xRegister *history = &registers->history[address];
    history->settled_at = registers->context->now + registers->context->settling_time;
    blame(history, cause, history->settled_at, at_stake);
}

static void forget(Bc759xRegisters *registers, const Bc759xCause *cause) {
    const Bc759xContext *context = registers->context;
    const uint8_t count = registers->least.count;
    registers->least = (bc759x_registers_t){.count = count};
    registers->most = (bc759x_registers_t){.count = count,
                                           .blink_speed = 0xFF,
                                           .dim_level = 0x0F,
                                           .display_off = true,
                                           .blink_off = true};
    memset(registers->most.display, 0xFF, count);
    memset(registers->most.blink, 0xFF, count);
    for (unsigned address = 0; address < count; address++) {
        unsettle(registers, address, cause, 0);
    }
    // Out of step with us, the chip can finish a byte later than we do.
    registers->scan_settled_at = context->now + context->settling_time + UART_BYTE_TIME;
    registers->blink_settled_at = registers->scan_settled_at;
}

void bc759x_registers_start(Bc759xRegisters *registers, bool mid_run) {
    const Bc759xContext *context = registers->context;
    registers->latest = (Bc759xCause){.time = context->now, .rule = BC759X_RULE_PICTURE};
    registers->scan_settled_at = context->now;
    registers->blink_settled_at = 0;
    registers->wraps_by = 0;
    bc759x_registers_reset(&registers->least, context->registers);
    registers->most = registers->least;
    for (unsigned address = 0; address < context->registers; address++) {
        registers->history[address].settled_at = context->now;
        blame(&registers->history[address], &registers->latest, 0, 0);
    }
    if (mid_run || !bc759x_has_pins(context, BC759X_RX)) {
        forget(registers, &registers->latest);
    }
    if (mid_run) {
        // Nothing says that a command came just before, and a short capture has no time to spare.
        registers->scan_settled_at = context->now;
    }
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

// `least` and `most` are from before the command.
static void note_settings(Bc759xRegisters *registers, uint16_t command,
                          const bc759x_registers_t *least, const bc759x_registers_t *most) {
    const unsigned opcode = command >> 8;
    const Time now = registers->context->now;
    const Time settled_at = now + registers->context->settling_time;
    // Only a command that surely changes nothing leaves the scan alone.
    const bool same_level = least->dim_level == most->dim_level &&
                            registers->least.dim_level == registers->most.dim_level &&
                            least->dim_level == registers->least.dim_level;
    const bool same_control = same_switches(least, most) &&
                              same_switches(least, &registers->least) &&
                              same_switches(most, &registers->most);
    if ((opcode == BC759X_DIM_CTL && !same_level) ||
        (opcode == BC759X_GLOBAL_CTL && !same_control) || command == BC759X_RESET) {
        registers->scan_settled_at = later(registers->scan_settled_at, settled_at);
    }
    const bool sets_blink_bits = opcode >> 5 == 1 || opcode >> 4 == 0xD;
    if (sets_blink_bits || opcode == BC759X_GLOBAL_CTL || opcode == BC759X_BLINK_SPEED) {
        registers->blink_settled_at = later(registers->blink_settled_at, settled_at);
    }
    // An 8-bit counter that is past the new S may have to wrap. S = 0 may count as 256.
    const unsigned speed = command & 0xFF;
    if (opcode == BC759X_BLINK_SPEED && (speed < most->blink_speed || !least->blink_speed)) {
        registers->wraps_by =
            later(registers->wraps_by, now + bc759x_blink_steps(registers->context, 256 - speed));
    }
}

static void apply(Bc759xRegisters *registers, const Bc759xCause *cause, bool surely) {
    const bc759x_registers_t least = registers->least;
    const bc759x_registers_t most = registers->most;
    bc759x_registers_apply(&registers->least, cause->command);
    bc759x_registers_apply(&registers->most, cause->command);
    if (bc759x_is_stray_clear(registers->context, cause->command)) {
        memset(registers->least.blink, 0, sizeof least.blink);
    }
    if (!surely) {
        admit(&registers->least, &least, false);
        admit(&registers->most, &most, true);
    }
    const bool switched =
        !same_switches(&least, &registers->least) || !same_switches(&most, &registers->most);
    for (unsigned address = 0; address < least.count; address++) {
        if (switched || !same_register(&least, &registers->least, address) ||
            !same_register(&most, &registers->most, address)) {
            unsettle(registers, address, cause,
                     least.display[address] ^ registers->least.display[address]);
        }
    }
    note_settings(registers, cause->command, &least, &most);
    if (cause->command == BC759X_RESET && surely) {
        registers->wraps_by = 0;
    }
    registers->latest = *cause;
}

// The registers that the command would have changed test its rule.
static void refuse(Bc759xRegisters *registers, const Bc759xCause *cause) {
    const Bc759xContext *context = registers->context;
    bc759x_registers_t taken = registers->least;
    bc759x_registers_apply(&taken, cause->command);
    for (unsigned address = 0; address < taken.count; address++) {
        const uint8_t at_stake = taken.display[address] ^ registers->least.display[address];
        if (at_stake) {
            blame(&registers->history[address], cause,
                  later(context->now, context->ready_at) + context->settling_time, at_stake);
        }
    }
}

void bc759x_registers_follow(Bc759xRegisters *registers, const Bc759xAction *action) {
    switch (action->effect) {
    case BC759X_TAKEN:
    case BC759X_PERHAPS_TAKEN:
        apply(registers, &action->cause, action->effect == BC759X_TAKEN);
        break;
    case BC759X_REFUSED:
        refuse(registers, &action->cause);
        break;
    case BC759X_ANYTHING:
    case BC759X_UNKNOWN:
        forget(registers, &action->cause);
        break;
    }
}

int bc759x_registers_speed(const Bc759xRegisters *registers) {
    const uint8_t speed = registers->least.blink_speed;
    return speed == registers->most.blink_speed ? speed : -1;
}

Bc759xExpected bc759x_registers_expect(const Bc759xRegisters *registers, unsigned digit,
                                       Time since) {
    const bc759x_registers_t *least = &registers->least;
    const bc759x_registers_t *most = &registers->most;
    Bc759xExpected expected = {0};
    if (since < registers->scan_settled_at) {
        return expected;
    }
    for (unsigned address = digit, shift = 0; address < least->count;
         address += registers->context->chip->digits, shift += 8) {
        if (since < registers->history[address].settled_at) {
            continue;
        }
        expected.settled |= 0xFFu << shift;
        if (!least->display_off) {
            const uint32_t may_blink = least->blink_off ? 0 : most->blink[address];
            const uint32_t must_blink = most->blink_off ? 0 : least->blink[address];
            expected.set |= (uint32_t)least->display[address] << shift;
            expected.steady |= (least->display[address] & ~may_blink) << shift;
            expected.blinking |= (least->display[address] & must_blink) << shift;
            expected.possible |= (uint32_t)most->display[address] << shift;
        }
    }
    return expected;
}
