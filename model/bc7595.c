#include "bc7595.h"

enum {
    SLOT_TICKS = 1560,
    SCAN_POSITION = 48,
    COLUMN_TICKS = 16,
    SAMPLE_OFFSET = 14,
    SCAN_END_POSITION = 176,
    SHOW_POSITION = 208,
    SHOW_END_POSITION = 1536,
};

static void drive_segments(bc759x_t *chip, uint32_t driven, uint32_t levels) {
    chip->outputs.driven = (chip->outputs.driven & ~BC7595_SEG) | driven << BC7595_SEG_SHIFT;
    chip->outputs.level = levels << BC7595_SEG_SHIFT;
}

static unsigned scan_column(bc759x_t *chip, unsigned position) {
    const unsigned column = (position - SCAN_POSITION) / COLUMN_TICKS;
    if ((position - SCAN_POSITION) % COLUMN_TICKS == 0) {
        drive_segments(chip, 1u << column, 0);
        return position + SAMPLE_OFFSET;
    }
    bc759x_sample_column(chip, column);
    return position + COLUMN_TICKS - SAMPLE_OFFSET;
}

static unsigned move_lines(bc759x_t *chip, unsigned position) {
    switch (position) {
    case 0:
        return chip->scan.digit % 3 == 0 ? SCAN_POSITION : SHOW_POSITION;
    case SCAN_END_POSITION:
        drive_segments(chip, 0, 0);
        return SHOW_POSITION;
    case SHOW_POSITION:
        drive_segments(chip, 0xFF, bc759x_lit_value(chip, chip->scan.digit));
        return SHOW_END_POSITION;
    case SHOW_END_POSITION:
        drive_segments(chip, 0, 0);
        return SLOT_TICKS;
    default:
        return scan_column(chip, position);
    }
}

static const bc759x_variant_t variant = {
    .digits = 6,
    .registers = 6,
    .rows = 6,
    .slot_ticks = SLOT_TICKS,
    .on_time_factor = 5,
    .driven_at_rest = 0,
    .move_lines = move_lines,
};

bool bc7595_init(bc7595_t *chip, uint32_t clock_hz) {
    return bc759x_init(&chip->core, &variant, clock_hz);
}

bc_outputs_t bc7595_drive(bc7595_t *chip, uint32_t inputs) {
    return bc759x_drive(&chip->core, inputs);
}

bc_outputs_t bc7595_tick(bc7595_t *chip, uint32_t inputs) {
    return bc759x_tick(&chip->core, inputs);
}

uint64_t bc7595_run(bc7595_t *chip, uint64_t max_cycles) {
    return bc759x_run(&chip->core, max_cycles);
}

bc_outputs_t bc7595_outputs(const bc7595_t *chip) {
    return chip->core.outputs;
}
