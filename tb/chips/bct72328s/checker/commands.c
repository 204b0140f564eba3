#include "chips/bct72328s/checker/commands.h"

static uint16_t flag(bool value) {
    return value ? BCT_YES : BCT_NO;
}

static uint16_t ram_values(unsigned address, unsigned byte) {
    const unsigned kept = address % 2 ? byte & 7 : byte;
    return (uint16_t)(kept | ~kept << 8);
}

static uint16_t any_value(BctFieldId id) {
    if (id < BCT_FIELD_MODE) {
        return ram_values(id, 0) | ram_values(id, 0xFF);
    }
    if (id == BCT_FIELD_MODE || id == BCT_FIELD_WIDTH) {
        return id == BCT_FIELD_MODE ? 0x0F : 0xFF;
    }
    return BCT_EITHER;
}

static uint16_t value_of(const BctPredictor *predictor, BctFieldId id) {
    return predictor->state.fields[id].now;
}

// `rules` are tested by the field staying as it is.
static void test(BctPredictor *predictor, BctFieldId id, uint32_t rules) {
    predictor->effect.touched |= BCT_FIELD_BIT(id);
    predictor->effect.rules[id] |= rules;
}

// `rules` are tested by the change, if there is one.
static void set(BctPredictor *predictor, BctFieldId id, uint16_t values, uint32_t rules) {
    if (bct_state_set(&predictor->state, id, values)) {
        predictor->effect.replaced |= BCT_FIELD_BIT(id);
        predictor->effect.rules[id] = 0;
        test(predictor, id, rules);
    }
}

// A command has given the value, so it is no longer the default, even if it is the same.
static void load(BctPredictor *predictor, BctFieldId id, uint16_t values) {
    set(predictor, id, values, 0);
    predictor->effect.replaced |= BCT_FIELD_BIT(id);
}

static void widen(BctPredictor *predictor, BctFieldId id, uint16_t values) {
    set(predictor, id, value_of(predictor, id) | values, 0);
}

static void forget(BctPredictor *predictor, BctFieldId end) {
    for (BctFieldId id = 0; id < end; id++) {
        widen(predictor, id, any_value(id));
    }
}

void bct_predict_next(BctPredictor *predictor) {
    predictor->effect = (BctEffect){0};
    for (BctFieldId id = 0; id < BCT_FIELD_COUNT; id++) {
        predictor->effect.before[id] = value_of(predictor, id);
    }
}

void bct_predict_unknown(BctPredictor *predictor) {
    for (BctFieldId id = 0; id < BCT_FIELD_COUNT; id++) {
        bct_state_know(&predictor->state, id, id == BCT_FIELD_WILD ? BCT_NO : any_value(id), 0);
    }
    predictor->has_default_addressing = false;
    bct_predict_next(predictor);
    predictor->effect.touched = predictor->effect.replaced = BCT_FIELD_BIT(BCT_FIELD_COUNT) - 1;
}

void bct_predict_power_on(BctPredictor *predictor, Time now) {
    static const struct {
        BctFieldId id;
        uint16_t values;
        bool shows; // by itself, as the `defaults` rule
    } defaults[] = {
        {BCT_FIELD_MODE, 1 << BCT72328S_9X7, true}, {BCT_FIELD_WIDTH, 1, false},
        {BCT_FIELD_CATHODE, BCT_NO, true},          {BCT_FIELD_FIXED, BCT_NO, false},
        {BCT_FIELD_WRITING, BCT_YES, false},        {BCT_FIELD_DISPLAY, BCT_NO, true},
        {BCT_FIELD_KEY_SCAN, BCT_NO, false},
    };
    bct_predict_unknown(predictor);
    predictor->has_default_addressing = true;
    for (size_t i = 0; i < COUNT_OF(defaults); i++) {
        bct_state_know(&predictor->state, defaults[i].id, defaults[i].values, now);
        test(predictor, defaults[i].id, defaults[i].shows ? BCT_RULE_BIT(BCT_DEFAULTS) : 0);
    }
}

void bct_predict_garbage(BctPredictor *predictor) {
    forget(predictor, BCT_FIELD_COUNT);
}

void bct_predict_from_pulse(BctPredictor *predictor, Time now) {
    BctState *state = &predictor->state;
    if (!bct_state_is(state, BCT_FIELD_DISPLAY, BCT_EITHER) || !bct_state_is_tame(state) ||
        state->unsteady & (BCT_TIMING_FIELDS | BCT_FIELD_BIT(BCT_FIELD_KEY_SCAN))) {
        return;
    }
    bct_state_know(state, BCT_FIELD_DISPLAY, BCT_YES, now);
    if (!bct_state_is(state, BCT_FIELD_KEY_SCAN, BCT_YES)) {
        bct_state_know(state, BCT_FIELD_KEY_SCAN, BCT_YES, now);
    }
}

static uint32_t timing_rule(const SerialTransfer *transfer) {
    return transfer->margins.at_limit ? BCT_RULE_BIT(BCT_SERIAL_TIMING) : 0;
}

static void take_mode(BctPredictor *predictor, uint16_t mode) {
    const uint16_t before = value_of(predictor, BCT_FIELD_MODE);
    load(predictor, BCT_FIELD_MODE, mode);
    for (BctFieldId id = BCT_FIELD_DISPLAY; id <= BCT_FIELD_KEY_SCAN; id++) {
        const bool runs = value_of(predictor, id) == BCT_YES;
        if (!(before & mode)) {
            set(predictor, id, BCT_NO,
                runs && id == BCT_FIELD_DISPLAY ? BCT_RULE_BIT(BCT_NEW_MODE) : 0);
        } else if (before != mode) {
            widen(predictor, id, BCT_NO);
        } else if (runs) {
            test(predictor, id, BCT_RULE_BIT(BCT_SAME_MODE));
        }
    }
}

// A chip may transpose as it writes or as it scans. After a change of panel the first shows the old
// picture and the second its mirror image, so only the bits on which they agree stay known.
static void blur_square(BctPredictor *predictor) {
    uint16_t cells[BCT_CELLS];
    for (BctFieldId id = 0; id < BCT_FIELD_MODE; id++) {
        cells[id] = value_of(predictor, id);
    }
    for (unsigned grid = 0; grid < BCT_SQUARE; grid++) {
        widen(predictor, 2 * grid, bct_transposed_cell(cells, grid));
    }
}

static void take_data_setting(BctPredictor *predictor, uint8_t command) {
    if (command & (BCT_TEST_BIT | BCT_RESERVED_BIT)) {
        bct_predict_garbage(predictor);
        return;
    }
    const uint16_t cathode = flag(command & BCT_CATHODE_BIT);
    const uint16_t fixed = flag(command & BCT_FIXED_BIT);
    if (value_of(predictor, BCT_FIELD_CATHODE) != cathode) {
        blur_square(predictor);
    }
    set(predictor, BCT_FIELD_WRITING, flag(!(command & BCT_READ_BIT)), 0);
    if (command & BCT_READ_BIT) {
        widen(predictor, BCT_FIELD_CATHODE, cathode);
        widen(predictor, BCT_FIELD_FIXED, fixed);
        return;
    }
    predictor->has_default_addressing = false;
    load(predictor, BCT_FIELD_CATHODE, cathode);
    load(predictor, BCT_FIELD_FIXED, fixed);
    set(predictor, BCT_FIELD_WILD, BCT_NO, 0);
}

static void take_command(BctPredictor *predictor, const SerialTransfer *transfer) {
    const uint8_t command = transfer->shift;
    switch (command & BCT_COMMAND_BITS) {
    case BCT_MODE_COMMAND:
        take_mode(predictor, 1 << command % BCT_MODES);
        break;
    case BCT_DATA_COMMAND:
        take_data_setting(predictor, command);
        break;
    case BCT_CONTROL_COMMAND:
        set(predictor, BCT_FIELD_WIDTH, 1 << command % BCT_WIDTHS, 0);
        set(predictor, BCT_FIELD_DISPLAY, flag(command & BCT_ON_BIT), timing_rule(transfer));
        if (command & BCT_ON_BIT) {
            set(predictor, BCT_FIELD_KEY_SCAN, BCT_YES, 0);
        }
        break;
    default:
        break;
    }
}

// Where the data byte with this index goes, if the address mode is known.
static uint64_t data_address(const BctPredictor *predictor, const SerialTransfer *transfer,
                             uint64_t index) {
    const bool is_fixed = value_of(predictor, BCT_FIELD_FIXED) == BCT_YES;
    return (transfer->bytes[0] & 0x0F) + (is_fixed ? 0 : index);
}

static void write_ram(BctPredictor *predictor, const SerialTransfer *transfer) {
    const uint16_t fixed = value_of(predictor, BCT_FIELD_FIXED);
    const uint64_t index = transfer->count - 2;
    const uint64_t address = data_address(predictor, transfer, index);
    const unsigned first = transfer->bytes[0] & 0x0F;
    const uint16_t written = ram_values((unsigned)address, transfer->shift);
    if (first >= BCT_CELLS) {
        for (BctFieldId id = 0; id < BCT_FIELD_MODE; id++) {
            const unsigned values = value_of(predictor, id);
            if (!(values & values >> 8) && values != ram_values(id, transfer->shift)) {
                test(predictor, id, BCT_RULE_BIT(BCT_ADDRESS_LIMIT));
            }
        }
    } else if (address >= BCT_CELLS) {
        // An address that has counted past the end may stop, stick or wrap.
        for (BctFieldId id = 0; id < BCT_FIELD_MODE; id++) {
            widen(predictor, id, ram_values(id, transfer->shift));
        }
    } else if (index == 0) {
        set(predictor, first, written, timing_rule(transfer));
    } else if (fixed == BCT_EITHER) {
        widen(predictor, first, ram_values(first, transfer->shift));
        widen(predictor, (BctFieldId)address, written);
    } else {
        const BctRule rule = fixed == BCT_YES ? BCT_ADDRESS_FIXED : BCT_ADDRESS_INCREMENT;
        const uint32_t defaults =
            predictor->has_default_addressing ? BCT_RULE_BIT(BCT_DEFAULTS) : 0;
        set(predictor, (BctFieldId)address, written,
            BCT_RULE_BIT(rule) | defaults | timing_rule(transfer));
    }
}

void bct_predict_byte(BctPredictor *predictor, const SerialTransfer *transfer) {
    const unsigned free_bits = BCT_CATHODE_BIT | BCT_SPARE_BIT | BCT_FIXED_BIT;
    const bool is_write_command =
        transfer->count == 1 && (transfer->shift & ~free_bits) == BCT_DATA_COMMAND;
    if (value_of(predictor, BCT_FIELD_WILD) != BCT_NO && !is_write_command) {
        return;
    }
    if (transfer->count == 1) {
        take_command(predictor, transfer);
    } else if ((transfer->bytes[0] & BCT_COMMAND_BITS) != BCT_ADDRESS_COMMAND) {
        // A chip may just as well take these bytes as commands.
        bct_predict_garbage(predictor);
    } else if (value_of(predictor, BCT_FIELD_WRITING) != BCT_YES) {
        forget(predictor, BCT_FIELD_MODE);
    } else {
        write_ram(predictor, transfer);
    }
}

static void test_abort(BctPredictor *predictor, const SerialTransfer *transfer) {
    const uint64_t address = data_address(predictor, transfer, transfer->count - 1);
    if (transfer->count == 0) {
        test(predictor, BCT_FIELD_DISPLAY, BCT_RULE_BIT(BCT_ABORTED_BYTE));
    } else if ((transfer->bytes[0] & BCT_COMMAND_BITS) == BCT_ADDRESS_COMMAND &&
               address < BCT_CELLS) {
        test(predictor, (BctFieldId)address, BCT_RULE_BIT(BCT_ABORTED_BYTE));
    }
}

void bct_predict_end(BctPredictor *predictor, const SerialTransfer *transfer, Time now) {
    if (transfer->bits && !transfer->reading && value_of(predictor, BCT_FIELD_WILD) == BCT_NO) {
        test_abort(predictor, transfer);
    }
    bct_state_end_transfer(&predictor->state, now);
}
