// The model is an event scheduler. The scan, transmitter, receiver and filter each keep `due`, the
// next tick at which they can change anything. Only two things bring a `due` forward: an input,
// which changes between calls, and a step, which is followed by a new look at all four. So the
// ticks before the earliest `due` are empty, and skipping them equals stepping through them.
#include "bc759x.h"

enum {
    DELAY_TICKS = 276480,
    FILTER_TICKS = 4,
    RELEASE_POSITION = 256,
    ROOM_LIMIT = 192,
    KEY_OPENED = 0x80,
};

#define IDLE_INPUTS (~BC_POR_N)
#define DIGIT_PINS (0xFFu << BC759X_DIG_SHIFT)

// Everything that both power-up and RESET do.
static void begin_delay(bc759x_t *chip, uint64_t first_tick) {
    const bc759x_variant_t *variant = chip->variant;
    const uint64_t ready = first_tick + DELAY_TICKS;
    bc759x_registers_reset(&chip->registers, variant->registers);
    bc_receiver_reset(&chip->receiver, ready, 2 * variant->digits * variant->slot_ticks);
    bc_transmitter_forget(&chip->transmitter);
    chip->command_waits = false;
    chip->scan = (bc759x_scan_t){.due = ready, .slot_start = ready};
    chip->keys = (bc759x_keys_t){0};
    chip->outputs = (bc_outputs_t){0, variant->driven_at_rest | (chip->outputs.driven & BC759X_TX)};
}

bool bc759x_init(bc759x_t *chip, const bc759x_variant_t *variant, uint32_t clock_hz) {
    *chip = (bc759x_t){
        .variant = variant,
        .inputs = IDLE_INPUTS,
        .input_delay = bc_delay_idle(IDLE_INPUTS),
        .filter = {.due = BC_NEVER, .line = true},
        .transmitter = {.due = BC_NEVER},
    };
    begin_delay(chip, 0);
    return bc_clock_init(&chip->clock, clock_hz, BC759X_REFERENCE_HZ);
}

uint8_t bc759x_lit_value(const bc759x_t *chip, unsigned address) {
    const bc759x_registers_t *registers = &chip->registers;
    const bool hidden = chip->scan.blink_hidden && !registers->blink_off;
    return registers->display[address] & (hidden ? ~registers->blink[address] : 0xFF);
}

void bc759x_sample_column(bc759x_t *chip, unsigned column) {
    bc759x_keys_t *keys = &chip->keys;
    const unsigned rows = chip->variant->rows;
    const uint32_t seen = bc_delay_seen(&chip->input_delay, chip->scan.due);
    const unsigned closed = ~seen >> BC759X_ROWS_SHIFT & ((1u << rows) - 1);
    const unsigned steady = ~(closed ^ keys->last_sample[column]);
    const unsigned changed = keys->room ? steady & (closed ^ keys->state[column]) : 0;
    keys->last_sample[column] = (uint8_t)closed;
    keys->state[column] ^= changed;
    for (unsigned row = 0; changed >> row; row++) {
        if (changed >> row & 1) {
            const unsigned opened = closed >> row & 1 ? 0 : KEY_OPENED;
            bc_transmitter_queue(&chip->transmitter, (uint8_t)((rows * column + row) | opened));
        }
    }
}

// Returns false if the command ended the scan.
static bool take_command(bc759x_t *chip, uint64_t tick) {
    chip->command_waits = false;
    if (chip->command == BC759X_RESET) {
        begin_delay(chip, tick + 1);
        return false;
    }
    if (chip->command == BC759X_UART_SEND_0) {
        bc_transmitter_ask_zero(&chip->transmitter, tick);
    }
    (void)bc759x_registers_apply(&chip->registers, chip->command);
    return true;
}

static void end_slot(bc759x_t *chip) {
    bc759x_scan_t *scan = &chip->scan;
    scan->slot_start += chip->variant->slot_ticks;
    scan->due = scan->slot_start;
    scan->lines_position = 0;
    scan->digit = (scan->digit + 1) % chip->variant->digits;
    const unsigned frames = chip->registers.blink_speed ? chip->registers.blink_speed : 256;
    if (scan->digit == 0 && ++scan->blink_count >= frames) {
        scan->blink_count = 0;
        scan->blink_hidden = !scan->blink_hidden;
    }
}

static unsigned first_after(unsigned position, unsigned candidate, unsigned otherwise) {
    return candidate > position && candidate < otherwise ? candidate : otherwise;
}

// The part of the slot from the moment that the digit comes on.
static void light_digit(bc759x_t *chip, unsigned position, uint64_t tick) {
    bc759x_scan_t *scan = &chip->scan;
    const unsigned steps = 16u - chip->registers.dim_level;
    const unsigned off = BC759X_DIGIT_ON_POSITION + chip->variant->on_time_factor * steps * steps;
    const unsigned last = chip->variant->slot_ticks - 1;
    chip->outputs.driven &= ~DIGIT_PINS;
    if (position < off && !chip->registers.display_off) {
        chip->outputs.driven |= 1u << (BC759X_DIG_SHIFT + scan->digit);
    }
    if (position == RELEASE_POSITION) {
        bc_transmitter_release(&chip->transmitter, tick);
    }
    if (position == last) {
        end_slot(chip);
        return;
    }
    unsigned next = first_after(position, scan->lines_position, last);
    next = first_after(position, RELEASE_POSITION, next);
    scan->due = scan->slot_start + first_after(position, off, next);
}

static void step_scan(bc759x_t *chip, uint64_t tick) {
    bc759x_scan_t *scan = &chip->scan;
    const unsigned position = (unsigned)(tick - scan->slot_start);
    if (position == 0 && chip->command_waits && !take_command(chip, tick)) {
        return;
    }
    if (position == scan->lines_position) {
        scan->lines_position = chip->variant->move_lines(chip, position);
    }
    if (position < BC759X_DIGIT_ON_POSITION) {
        scan->due = scan->slot_start + bc_earlier(scan->lines_position, BC759X_DIGIT_ON_POSITION);
    } else {
        light_digit(chip, position, tick);
    }
}

static void step_filter(bc759x_t *chip, uint64_t tick) {
    bc759x_filter_t *filter = &chip->filter;
    const bool seen = bc_delay_seen(&chip->input_delay, tick) & BC759X_RX;
    filter->run = seen == filter->line ? 0 : filter->run + 1;
    if (filter->run == FILTER_TICKS) {
        filter->run = 0;
        filter->line = seen;
        if (!seen) {
            bc_receiver_line_fell(&chip->receiver, tick);
        }
    }
    const bool settled = filter->run == 0 && tick >= chip->input_delay.since + 2;
    filter->due = settled ? BC_NEVER : tick + 1;
}

// Each part runs before those whose results it must not see.
static void step(bc759x_t *chip, uint64_t tick) {
    if (tick == chip->scan.slot_start) {
        chip->keys.room = bc_transmitter_waiting(&chip->transmitter) < ROOM_LIMIT;
    }
    if (tick == chip->transmitter.due) {
        bc_transmitter_step(&chip->transmitter);
        chip->outputs.driven &= ~BC759X_TX;
        chip->outputs.driven |= chip->transmitter.low ? BC759X_TX : 0;
    }
    if (tick == chip->scan.due) {
        step_scan(chip, tick);
    }
    if (tick == chip->receiver.due) {
        chip->command_waits |= bc_receiver_read(&chip->receiver, chip->filter.line, &chip->command);
    }
    if (tick == chip->filter.due) {
        step_filter(chip, tick);
    }
}

bc_outputs_t bc759x_drive(bc759x_t *chip, uint32_t inputs) {
    if (!(inputs & BC_POR_N)) {
        if (chip->inputs & BC_POR_N) {
            (void)bc759x_init(chip, chip->variant, chip->clock.clock_hz);
        }
    } else if (inputs != chip->inputs) {
        const uint64_t tick = bc_clock_next_tick(&chip->clock);
        bc_delay_set(&chip->input_delay, tick, inputs);
        if ((inputs ^ chip->inputs) & (BC759X_RX | BC_POR_N)) {
            chip->filter.due = tick;
        }
    }
    chip->inputs = inputs;
    return chip->outputs;
}

bc_outputs_t bc759x_tick(bc759x_t *chip, uint32_t inputs) {
    (void)bc759x_drive(chip, inputs);
    const uint64_t tick = bc_clock_next_tick(&chip->clock);
    if (inputs & BC_POR_N && bc_clock_reach(&chip->clock, tick, chip->clock.edges + 1)) {
        step(chip, tick);
    }
    return chip->outputs;
}

uint64_t bc759x_run(bc759x_t *chip, uint64_t max_cycles) {
    if (!(chip->inputs & BC_POR_N)) {
        return max_cycles;
    }
    const bc_outputs_t before = chip->outputs;
    const uint64_t first = chip->clock.edges;
    const uint64_t last = bc_clock_edge_after(&chip->clock, max_cycles);
    do {
        const uint64_t tick = bc_earlier(bc_earlier(chip->scan.due, chip->transmitter.due),
                                         bc_earlier(chip->receiver.due, chip->filter.due));
        if (!bc_clock_reach(&chip->clock, tick, last)) {
            break;
        }
        step(chip, tick);
    } while (chip->outputs.level == before.level && chip->outputs.driven == before.driven);
    return chip->clock.edges - first;
}
