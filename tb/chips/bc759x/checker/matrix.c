#include "chips/bc759x/checker/watch.h"

// Where high-Z doesn't show, a key scan differs from a digit with one dark segment by its length.
#define LONGEST_STROBE (300 * MICROSECOND)

void matrix_open(Watch *watch) {
    const KeyMatrix *keys = &watch->chip->keys;
    MatrixWatch *matrix = &watch->matrix;
    const uint32_t rows = (1u << keys->rows) - 1;
    matrix->row_bit = keys->row_bit;
    if (watch->quarantine.in_use && !watch_has(watch, rows << keys->row_bit)) {
        matrix->row_bit = BC759X_DIG_SHIFT;
    }
    matrix->in_use =
        !watch->stream.has_keys && watch_has(watch, watch->segment_pins | rows << matrix->row_bit);
}

static void read_column(Watch *watch, unsigned column) {
    const unsigned rows = watch->chip->keys.rows;
    KeySet closed = watch->keys.closed;
    for (unsigned row = 0; row < rows; row++) {
        keys_put(&closed, rows * column + row, watch->matrix.rows_low >> row & 1);
    }
    if (!keys_equal(closed, watch->keys.closed)) {
        keys_change(watch, closed, 0);
    }
}

void matrix_sample(Watch *watch) {
    MatrixWatch *matrix = &watch->matrix;
    const Chip *chip = watch->chip;
    const uint32_t columns = (1u << chip->keys.columns) - 1;
    uint32_t low = pins_low(watch->pins) >> chip->segment_bit & columns;
    if (watch->chain_pins) {
        low = watch->chain.unknown & columns ? 0 : ~watch->chain.high & columns;
    }
    const uint32_t was_low = matrix->columns_low;
    if (was_low && !(was_low & (was_low - 1)) && watch->now > matrix->since) {
        read_column(watch, (unsigned)__builtin_ctz(was_low));
        const bool strobe = matrix->columns_floating ||
                            (low != was_low && watch->now - matrix->columns_since < LONGEST_STROBE);
        if (strobe && matrix->rows_low) {
            quarantine_note_key(watch);
        }
    }
    if (low != was_low) {
        matrix->columns_since = watch->now;
    }
    matrix->columns_low = low;
    matrix->columns_floating = pins_z(watch->pins) & watch->segment_pins;
    matrix->rows_low = pins_low(watch->pins) >> matrix->row_bit & ((1u << chip->keys.rows) - 1);
    matrix->since = watch->now;
}
