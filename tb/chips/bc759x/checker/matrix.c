#include "chips/bc759x/checker/matrix.h"

// Where high-Z doesn't show, a key scan differs from a digit with one dark segment by its length.
#define LONGEST_STROBE (300 * MICROSECOND)

Bc759xMatrix bc759x_matrix_open(const Bc759xContext *context) {
    const KeyMatrix *keys = &context->chip->keys;
    const uint32_t rows = (1u << keys->rows) - 1;
    Bc759xMatrix matrix = {.context = context, .row_bit = keys->row_bit};
    if (context->dig_is_net && !bc759x_has_pins(context, rows << keys->row_bit)) {
        matrix.row_bit = BC759X_DIG_SHIFT;
    }
    matrix.in_use = !context->stream.has_keys &&
                    bc759x_has_pins(context, context->segment_pins | rows << matrix.row_bit);
    return matrix;
}

static void read_column(Bc759xMatrix *matrix, unsigned column) {
    const unsigned rows = matrix->context->chip->keys.rows;
    for (unsigned row = 0; row < rows; row++) {
        keys_put(&matrix->closed, rows * column + row, matrix->rows_low >> row & 1);
    }
}

bool bc759x_matrix_sample(Bc759xMatrix *matrix, const Bc759xChain *chain, Pins pins) {
    const Bc759xContext *context = matrix->context;
    const Chip *chip = context->chip;
    if (chain->undersampled) {
        matrix->in_use = false;
        return false;
    }
    const uint32_t columns = (1u << chip->keys.columns) - 1;
    uint32_t low = pins_low(pins) >> chip->segment_bit & columns;
    if (context->chain_pins) {
        low = chain->outputs.unknown & columns ? 0 : ~chain->outputs.high & columns;
    }
    const uint32_t was_low = matrix->columns_low;
    bool found_key = false;
    if (was_low && !(was_low & (was_low - 1)) && context->now > matrix->since) {
        read_column(matrix, (unsigned)__builtin_ctz(was_low));
        const bool strobe =
            matrix->columns_floating ||
            (low != was_low && context->now - matrix->columns_since < LONGEST_STROBE);
        found_key = strobe && matrix->rows_low;
    }
    if (low != was_low) {
        matrix->columns_since = context->now;
    }
    matrix->columns_low = low;
    matrix->columns_floating = pins_z(pins) & context->segment_pins;
    matrix->rows_low = pins_low(pins) >> matrix->row_bit & ((1u << chip->keys.rows) - 1);
    matrix->since = context->now;
    return found_key;
}
