#include "chips/bc759x/model_calls.h"

bc_outputs_t bc759x_model_drive(void *model, uint32_t inputs) {
    return bc759x_drive(model, inputs);
}

uint64_t bc759x_model_run(void *model, uint64_t max_cycles, bc_outputs_t *outputs) {
    bc759x_t *chip = model;
    const uint64_t cycles = bc759x_run(chip, max_cycles);
    *outputs = chip->outputs;
    return cycles;
}

static void explain_transmitter(const bc_transmitter_t *transmitter, Buffer *text) {
    const int bits_left = 31 - __builtin_clz(transmitter->bits | 1u);
    if (bits_left == 9) {
        buffer_add(text, "; TX is in a start bit");
    } else if (bits_left > 0) {
        buffer_add(text, "; TX is in data bit %d", 8 - bits_left);
    } else if (transmitter->bits) {
        buffer_add(text, "; TX is in a stop bit");
    }
}

void bc759x_model_explain(const bc759x_t *chip, ExplainLines *explain_lines, Buffer *text) {
    const uint64_t ticks = bc_clock_next_tick(&chip->clock);
    if (!(chip->inputs & BC_POR_N)) {
        buffer_add(text, "in power-on reset");
    } else if (ticks > chip->scan.slot_start) {
        const unsigned position = (unsigned)(ticks - 1 - chip->scan.slot_start);
        buffer_add(text, "digit %u, position %u: ", chip->scan.digit, position);
        if (position < BC759X_DIGIT_ON_POSITION) {
            explain_lines(chip->scan.digit, position, text);
        } else {
            buffer_add(text, "%s at dim level %u",
                       chip->outputs.driven >> BC759X_DIG_SHIFT & 1u << chip->scan.digit ? "lit"
                                                                                         : "dark",
                       chip->registers.dim_level);
        }
    } else if (ticks == chip->scan.slot_start) {
        buffer_add(text, "about to begin the slot of digit %u", chip->scan.digit);
    } else {
        buffer_add(text, "in the power-up delay");
    }
    explain_transmitter(&chip->transmitter, text);
}
