// The model is an event scheduler. Nothing changes on a tick but at `scan.due`, the next position
// with work to do, and at `flag_due`, while a byte crosses from the port. Only an input brings one
// forward, and inputs change between calls, so the ticks before the earlier of them can be skipped.
#include "bct72328s.h"

enum {
    PATTERN_POSITION = 8,
    GRID_POSITION = 16,
    PATTERN_END_POSITION = 248,
    SIXTEENTH_TICKS = 16,
    STROBE_TICKS = 32,
    FIRST_SLOT_STROBES = 8,
    STROBES = 10,
    KEY_BITS = 24,
    SG11 = 1 << 10,
    GR7 = 1 << 6,
};

#define SCAN_PINS (BCT72328S_SG | BCT72328S_GR | BCT72328S_GR7_SG11)

static void show(bct72328s_t *chip, uint32_t high_segments, uint32_t low_grids) {
    const bool is_segment = chip->scan.latched.mode == BCT72328S_11X6;
    const bool shared_high = is_segment ? high_segments & SG11 : !(low_grids & GR7);
    chip->outputs.level = (high_segments << BCT72328S_SG_SHIFT & BCT72328S_SG) |
                          (~low_grids << BCT72328S_GR_SHIFT & BCT72328S_GR) |
                          (shared_high ? BCT72328S_GR7_SG11 : 0);
}

bool bct72328s_init(bct72328s_t *chip, uint32_t clock_hz) {
    *chip = (bct72328s_t){
        .inputs = BCT72328S_STB | BCT72328S_CLK,
        .outputs = {.driven = SCAN_PINS},
        .flag_due = BC_NEVER,
        .scan = {.slot = BCT72328S_KEY_SLOT},
    };
    bct72328s_registers_reset(&chip->registers);
    show(chip, 0, 0);
    return bc_clock_init(&chip->clock, clock_hz, BCT72328S_REFERENCE_HZ);
}

static void begin_slot(bct72328s_t *chip) {
    bct72328s_scan_t *scan = &chip->scan;
    const unsigned grids = chip->registers.mode == BCT72328S_11X6 ? 6 : 7;
    scan->latched = chip->registers;
    scan->slot = scan->slot == BCT72328S_KEY_SLOT ? 0 : scan->slot + 1;
    if (scan->slot >= grids) {
        scan->slot = BCT72328S_KEY_SLOT;
    } else {
        scan->pattern = bct72328s_registers_pattern(&scan->latched, scan->slot);
    }
}

// This and key_slot return the next position at which there is something to do.
static unsigned grid_slot(bct72328s_t *chip, unsigned position) {
    const bct72328s_scan_t *scan = &chip->scan;
    const unsigned grid_end = GRID_POSITION + SIXTEENTH_TICKS * scan->latched.sixteenths;
    if (!scan->latched.display_on || position == PATTERN_END_POSITION) {
        show(chip, 0, 0);
        return BCT72328S_SLOT_TICKS;
    }
    show(chip, position ? scan->pattern : 0, position == GRID_POSITION ? 1u << scan->slot : 0);
    switch (position) {
    case 0:
        return PATTERN_POSITION;
    case PATTERN_POSITION:
        return GRID_POSITION;
    case GRID_POSITION:
        return grid_end;
    default:
        return PATTERN_END_POSITION;
    }
}

static unsigned key_slot(bct72328s_t *chip, unsigned position, uint64_t tick) {
    bct72328s_scan_t *scan = &chip->scan;
    if (!scan->latched.scans_keys) {
        scan->second_key_slot = false;
        show(chip, 0, 0);
        return BCT72328S_SLOT_TICKS;
    }
    const unsigned strobe =
        position / STROBE_TICKS + (scan->second_key_slot ? FIRST_SLOT_STROBES : 0);
    if (position % STROBE_TICKS == 0) {
        show(chip, strobe < STROBES ? 1u << strobe : 0, 0);
        return strobe < STROBES ? position + STROBE_TICKS - 1 : BCT72328S_SLOT_TICKS - 1;
    }
    if (strobe < STROBES) {
        scan->samples &= ~(3u << 2 * strobe);
        scan->samples |= bc_delay_seen(&chip->key_delay, tick) << 2 * strobe;
    }
    if (position == BCT72328S_SLOT_TICKS - 1) {
        if (scan->second_key_slot) {
            chip->key_ram = scan->samples;
        }
        scan->second_key_slot = !scan->second_key_slot;
    }
    return position + 1;
}

static void step_scan(bct72328s_t *chip, uint64_t tick) {
    const unsigned position = tick % BCT72328S_SLOT_TICKS;
    if (position == 0) {
        begin_slot(chip);
    }
    const unsigned next = chip->scan.slot == BCT72328S_KEY_SLOT ? key_slot(chip, position, tick)
                                                                : grid_slot(chip, position);
    chip->scan.due = tick + next - position;
}

static void watch_flag(bct72328s_t *chip, uint64_t tick) {
    const bool flag = bc_delay_seen(&chip->flag_delay, tick);
    if (flag != chip->flag_seen && chip->port.held_is_command) {
        bct72328s_registers_command(&chip->registers, chip->port.held);
    } else if (flag != chip->flag_seen) {
        bct72328s_registers_data(&chip->registers, chip->port.held);
    }
    chip->flag_seen = flag;
    chip->flag_due = tick < chip->flag_delay.since + 2 ? tick + 1 : BC_NEVER;
}

// The scan goes first, so that it latches the registers as they were before the tick.
static void step(bct72328s_t *chip, uint64_t tick) {
    if (tick == chip->scan.due) {
        step_scan(chip, tick);
    }
    if (tick == chip->flag_due) {
        watch_flag(chip, tick);
    }
}

static void take_bit(bct72328s_t *chip, bool bit) {
    bct72328s_port_t *port = &chip->port;
    port->incoming = (uint8_t)(port->incoming >> 1 | (bit ? 0x80 : 0));
    if (++port->bits < 8) {
        return;
    }
    port->bits = 0;
    port->held = port->incoming;
    port->held_is_command = !port->has_command;
    port->has_command = true;
    port->reading |= port->held_is_command && (port->held & 0xC3) == 0x42;
    port->flag = !port->flag;
    chip->flag_due = bc_clock_next_tick(&chip->clock);
    bc_delay_set(&chip->flag_delay, chip->flag_due, port->flag);
}

static void give_bit(bct72328s_t *chip) {
    const bool bit = chip->key_ram >> chip->port.bits_read & 1;
    chip->outputs.driven = bit ? SCAN_PINS : SCAN_PINS | BCT72328S_DOUT;
    if (chip->port.bits_read < KEY_BITS) {
        chip->port.bits_read++;
    }
}

static void move_port(bct72328s_t *chip, uint32_t inputs, uint32_t changed) {
    bct72328s_port_t *port = &chip->port;
    if (inputs & BCT72328S_STB) {
        port->bits = port->bits_read = 0;
        port->has_command = port->reading = false;
        chip->outputs.driven = SCAN_PINS;
    } else if (changed & inputs & BCT72328S_CLK) {
        take_bit(chip, inputs & BCT72328S_DIN);
    } else if (changed & BCT72328S_CLK && port->reading) {
        give_bit(chip);
    }
}

bc_outputs_t bct72328s_drive(bct72328s_t *chip, uint32_t inputs) {
    const uint32_t changed = inputs ^ chip->inputs;
    if (inputs & BC_POR_N) {
        if (changed & (BCT72328S_K | BC_POR_N)) {
            bc_delay_set(&chip->key_delay, bc_clock_next_tick(&chip->clock),
                         (inputs & BCT72328S_K) >> BCT72328S_K_SHIFT);
        }
        move_port(chip, inputs, changed);
    } else if (changed & BC_POR_N) {
        (void)bct72328s_init(chip, chip->clock.clock_hz);
    }
    chip->inputs = inputs;
    return chip->outputs;
}

bc_outputs_t bct72328s_tick(bct72328s_t *chip, uint32_t inputs) {
    (void)bct72328s_drive(chip, inputs);
    const uint64_t tick = bc_clock_next_tick(&chip->clock);
    if (inputs & BC_POR_N && bc_clock_reach(&chip->clock, tick, chip->clock.edges + 1)) {
        step(chip, tick);
    }
    return chip->outputs;
}

uint64_t bct72328s_run(bct72328s_t *chip, uint64_t max_cycles) {
    if (!(chip->inputs & BC_POR_N)) {
        return max_cycles;
    }
    const uint32_t before = chip->outputs.level;
    const uint64_t first = chip->clock.edges;
    const uint64_t last = bc_clock_edge_after(&chip->clock, max_cycles);
    do {
        const uint64_t tick = bc_earlier(chip->scan.due, chip->flag_due);
        if (!bc_clock_reach(&chip->clock, tick, last)) {
            break;
        }
        step(chip, tick);
    } while (chip->outputs.level == before);
    return chip->clock.edges - first;
}

bc_outputs_t bct72328s_outputs(const bct72328s_t *chip) {
    return chip->outputs;
}
