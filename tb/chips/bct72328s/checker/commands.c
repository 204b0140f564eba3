#include "chips/bct72328s/checker/commands.h"

enum {
    MODE_COMMAND,
    DATA_COMMAND,
    CONTROL_COMMAND,
    ADDRESS_COMMAND
};

enum {
    PANEL_BIT = 0x20,
    TEST_BIT = 0x08,
    FIXED_BIT = 0x04,
    READ_BIT = 0x02,
    RESERVED_BIT = 0x01,
    DISPLAY_BIT = 0x08,
    TRANSPOSED_LINES = 7
};

static uint16_t flag(bool value) {
    return value ? SURELY : SURELY_NOT;
}

static uint16_t ram_values(unsigned address, unsigned byte) {
    const unsigned kept = address % 2 ? byte & 7 : byte;
    return (uint16_t)(kept | ~kept << 8);
}

static uint16_t any_value(FieldId id) {
    if (id < FIELD_MODE) {
        return ram_values(id, 0) | ram_values(id, 0xFF);
    }
    if (id == FIELD_MODE || id == FIELD_WIDTH) {
        return id == FIELD_MODE ? 0x0F : 0xFF;
    }
    return EITHER;
}

static void widen(ChipState *state, FieldId id, uint16_t values) {
    state_set(state, id, state->fields[id].now | values, 0);
}

static void start_as(ChipState *state, FieldId id, uint16_t values, uint32_t rules, Time now) {
    state->fields[id] =
        (Field){.now = values, .lately = values, .changed = now, .steady = now, .rules = rules};
}

void commands_start_unknown(ChipState *state) {
    for (FieldId id = 0; id < FIELD_COUNT; id++) {
        start_as(state, id, id == FIELD_WILD ? SURELY_NOT : any_value(id), 0, 0);
    }
    state->unsteady = state->changing = state->touched = 0;
    state->patterns_are_stale = true;
}

void commands_power_on(ChipState *state, Time now) {
    const uint32_t defaults = RULE_BIT(BCT_DEFAULTS);
    commands_start_unknown(state);
    start_as(state, FIELD_MODE, 1 << BCT72328S_9X7, defaults, now);
    start_as(state, FIELD_WIDTH, 1, 0, now);
    start_as(state, FIELD_CATHODE, SURELY_NOT, defaults, now);
    start_as(state, FIELD_FIXED, SURELY_NOT, defaults, now);
    start_as(state, FIELD_WRITING, SURELY, 0, now);
    start_as(state, FIELD_DISPLAY, SURELY_NOT, defaults, now);
    start_as(state, FIELD_KEY_SCAN, SURELY_NOT, 0, now);
}

void commands_take_garbage(ChipState *state) {
    for (FieldId id = 0; id < FIELD_COUNT; id++) {
        widen(state, id, any_value(id));
    }
}

static void forget_ram(ChipState *state) {
    for (FieldId id = 0; id < FIELD_MODE; id++) {
        widen(state, id, any_value(id));
    }
}

static uint32_t timing_rule(const Transfer *transfer) {
    return transfer->at_limits ? RULE_BIT(BCT_SERIAL_TIMING) : 0;
}

static void take_mode(ChipState *state, uint16_t mode) {
    const uint16_t before = state->fields[FIELD_MODE].now;
    state->fields[FIELD_MODE].rules = 0;
    state_set(state, FIELD_MODE, mode, 0);
    for (FieldId id = FIELD_DISPLAY; id <= FIELD_KEY_SCAN; id++) {
        const bool runs = state->fields[id].now == SURELY;
        if (!(before & mode)) {
            state_set(state, id, SURELY_NOT,
                      runs && id == FIELD_DISPLAY ? RULE_BIT(BCT_NEW_MODE) : 0);
        } else if (before != mode) {
            widen(state, id, SURELY_NOT);
        } else if (runs) {
            state_test(state, id, RULE_BIT(BCT_SAME_MODE));
        }
    }
}

// A chip may transpose as it writes or as it scans. After a change of panel the first shows the old
// picture and the second its mirror image, so only the bits on which they agree stay known.
static void blur_square(ChipState *state) {
    uint16_t mirror[TRANSPOSED_LINES] = {0};
    for (unsigned row = 0; row < TRANSPOSED_LINES; row++) {
        for (unsigned column = 0; column < TRANSPOSED_LINES; column++) {
            mirror[column] |= (state->fields[2 * row].now >> column & 0x0101) << row;
        }
    }
    for (unsigned row = 0; row < TRANSPOSED_LINES; row++) {
        widen(state, 2 * row, mirror[row]);
    }
}

static const char *take_data_setting(ChipState *state, uint8_t command) {
    if (command & (TEST_BIT | RESERVED_BIT)) {
        commands_take_garbage(state);
        return command & TEST_BIT ? "test mode is undefined" : "this data mode is reserved";
    }
    const uint16_t cathode = flag(command & PANEL_BIT);
    const uint16_t fixed = flag(command & FIXED_BIT);
    const bool disagrees =
        !(state->fields[FIELD_CATHODE].now & cathode) || !(state->fields[FIELD_FIXED].now & fixed);
    if (state->fields[FIELD_CATHODE].now != cathode) {
        blur_square(state);
    }
    state_set(state, FIELD_WRITING, flag(!(command & READ_BIT)), 0);
    if (command & READ_BIT) {
        widen(state, FIELD_CATHODE, cathode);
        widen(state, FIELD_FIXED, fixed);
        return disagrees ? "a read command may or may not change the panel and address mode" : NULL;
    }
    state->fields[FIELD_CATHODE].rules = state->fields[FIELD_FIXED].rules = 0;
    state_set(state, FIELD_CATHODE, cathode, 0);
    state_set(state, FIELD_FIXED, fixed, 0);
    state_set(state, FIELD_WILD, SURELY_NOT, 0);
    return NULL;
}

static const char *take_command(ChipState *state, const Transfer *transfer) {
    const uint8_t command = transfer->shift;
    switch (command >> 6) {
    case MODE_COMMAND:
        take_mode(state, 1 << (command & 3));
        break;
    case DATA_COMMAND:
        return take_data_setting(state, command);
    case CONTROL_COMMAND:
        state_set(state, FIELD_WIDTH, 1 << (command & 7), 0);
        state_set(state, FIELD_DISPLAY, flag(command & DISPLAY_BIT), timing_rule(transfer));
        if (command & DISPLAY_BIT) {
            state_set(state, FIELD_KEY_SCAN, SURELY, 0);
        }
        break;
    default:
        break;
    }
    return NULL;
}

// Where the data byte with this index goes, if the address mode is known.
static uint64_t data_address(const ChipState *state, const Transfer *transfer, uint64_t index) {
    return (transfer->bytes[0] & 0x0F) + (state->fields[FIELD_FIXED].now == SURELY ? 0 : index);
}

static void write_ram(ChipState *state, const Transfer *transfer) {
    const Field *fixed = &state->fields[FIELD_FIXED];
    const uint64_t index = transfer->count - 2;
    const uint64_t address = data_address(state, transfer, index);
    const unsigned first = transfer->bytes[0] & 0x0F;
    if (first >= BCT72328S_RAM_SIZE) {
        for (FieldId id = 0; id < FIELD_MODE; id++) {
            if (!(state->fields[id].now & 0xFF & state->fields[id].now >> 8) &&
                state->fields[id].now != ram_values(id, transfer->shift)) {
                state_test(state, id, RULE_BIT(BCT_ADDRESS_LIMIT));
            }
        }
    } else if (address >= BCT72328S_RAM_SIZE) {
        // An address that has counted past the end may stop, stick or wrap.
        for (FieldId id = 0; id < FIELD_MODE; id++) {
            widen(state, id, ram_values(id, transfer->shift));
        }
    } else if (index == 0) {
        state_set(state, first, ram_values(first, transfer->shift), timing_rule(transfer));
    } else if (fixed->now == EITHER) {
        widen(state, first, ram_values(first, transfer->shift));
        widen(state, (FieldId)address, ram_values((unsigned)address, transfer->shift));
    } else {
        const BctRule rule = fixed->now == SURELY ? BCT_ADDRESS_FIXED : BCT_ADDRESS_INCREMENT;
        state_set(state, (FieldId)address, ram_values((unsigned)address, transfer->shift),
                  RULE_BIT(rule) | fixed->rules | timing_rule(transfer));
    }
}

static const char *take_data(ChipState *state, const Transfer *transfer) {
    const unsigned kind = transfer->bytes[0] >> 6;
    const uint16_t writing = state->fields[FIELD_WRITING].now;
    if (kind == MODE_COMMAND || kind == CONTROL_COMMAND) {
        commands_take_garbage(state);
        return "data after a mode or control command is undefined";
    }
    if (kind == DATA_COMMAND) {
        // A chip may just as well take these bytes as commands.
        commands_take_garbage(state);
        return "data with no address command is undefined";
    }
    if (writing != SURELY) {
        forget_ram(state);
        return writing == SURELY_NOT ? "data after a read, with no write command, is undefined"
                                     : NULL;
    }
    write_ram(state, transfer);
    return NULL;
}

const char *commands_take_byte(ChipState *state, const Transfer *transfer) {
    const bool is_write_command = transfer->count == 1 && (transfer->shift & 0xCB) == 0x40;
    if (state->fields[FIELD_WILD].now != SURELY_NOT && !is_write_command) {
        return NULL;
    }
    return transfer->count == 1 ? take_command(state, transfer) : take_data(state, transfer);
}

static void test_abort(ChipState *state, const Transfer *transfer) {
    const uint64_t address = data_address(state, transfer, transfer->count - 1);
    if (transfer->count == 0) {
        state_test(state, FIELD_DISPLAY, RULE_BIT(BCT_ABORTED_BYTE));
    } else if (transfer->bytes[0] >> 6 == ADDRESS_COMMAND && address < BCT72328S_RAM_SIZE) {
        state_test(state, (FieldId)address, RULE_BIT(BCT_ABORTED_BYTE));
    }
}

void commands_end_transfer(ChipState *state, const Transfer *transfer, Time now) {
    if (transfer->bits && !transfer->reading && state->fields[FIELD_WILD].now == SURELY_NOT) {
        test_abort(state, transfer);
    }
    state_stamp(state, transfer, now);
}
