#include "bc7591.h"

enum {
    SLOT_TICKS = 1240,
    KEY_WORD_BITS = 24,
    COLUMNS_A_SLOT = 6,
    WALK_POSITION = 48,
    COLUMN_TICKS = 16,
    SAMPLE_OFFSET = 14,
    DISPLAY_WORD_POSITION = 144,
    END_POSITION = 208,
};

static unsigned first_column(const bc759x_t *chip) {
    return COLUMNS_A_SLOT * (chip->scan.digit % 4);
}

static void offer_bit(bc759x_t *chip, bool bit) {
    chip->outputs.level = bit ? BC7591_DAT : 0;
}

static unsigned walk_columns(bc759x_t *chip, unsigned position) {
    const unsigned elapsed = position - WALK_POSITION;
    if (elapsed % COLUMN_TICKS == 0) {
        offer_bit(chip, true);
        return position + SAMPLE_OFFSET;
    }
    bc759x_sample_column(chip, first_column(chip) + elapsed / COLUMN_TICKS);
    return position + 1;
}

static unsigned move_lines(bc759x_t *chip, unsigned position) {
    if (position % 2) {
        chip->outputs.level |= BC7591_CLK;
    } else if (position < WALK_POSITION) {
        offer_bit(chip, KEY_WORD_BITS - 1 - position / 2 != first_column(chip));
    } else if (position < DISPLAY_WORD_POSITION) {
        return walk_columns(chip, position);
    } else if (position < END_POSITION) {
        const unsigned output = 31 - (position - DISPLAY_WORD_POSITION) / 2;
        const uint8_t lit = bc759x_lit_value(chip, output / 8 * 8 + chip->scan.digit);
        offer_bit(chip, lit >> output % 8 & 1);
    } else {
        offer_bit(chip, false);
        return SLOT_TICKS;
    }
    return position + 1;
}

static const bc759x_variant_t variant = {
    .digits = 8,
    .registers = 32,
    .rows = 4,
    .slot_ticks = SLOT_TICKS,
    .on_time_factor = 4,
    .driven_at_rest = BC7591_DAT | BC7591_CLK,
    .move_lines = move_lines,
};

bool bc7591_init(bc7591_t *chip, uint32_t clock_hz) {
    return bc759x_init(&chip->core, &variant, clock_hz);
}

bc_outputs_t bc7591_drive(bc7591_t *chip, uint32_t inputs) {
    return bc759x_drive(&chip->core, inputs);
}

bc_outputs_t bc7591_tick(bc7591_t *chip, uint32_t inputs) {
    return bc759x_tick(&chip->core, inputs);
}

uint64_t bc7591_run(bc7591_t *chip, uint64_t max_cycles) {
    return bc759x_run(&chip->core, max_cycles);
}

bc_outputs_t bc7591_outputs(const bc7591_t *chip) {
    return chip->core.outputs;
}
