#include "chips/bc759x/checker/matrix.h"

// Where high-Z doesn't show, a key scan differs from a digit with one dark segment by its length.
#define LONGEST_STROBE (300 * MICROSECOND)
// In which a key pulls its row low.
#define SETTLING_TIME (2 * MICROSECOND)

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

static uint32_t all_columns(const Bc759xMatrix *matrix) {
    return (1u << matrix->context->chip->keys.columns) - 1;
}

static void read_column(Bc759xMatrix *matrix, unsigned column, uint32_t rows_low) {
    const Bc759xContext *context = matrix->context;
    const unsigned rows = context->chip->keys.rows;
    for (unsigned row = 0; row < rows; row++) {
        keys_put(&matrix->closed, rows * column + row, rows_low >> row & 1);
    }
    matrix->columns_read |= 1u << column;
    if (matrix->columns_read == all_columns(matrix)) {
        matrix->shows_scan = true;
        matrix->columns_read = 0;
        matrix->round_ends_at = context->now + context->limits->key_response;
    }
}

// Reads the column that has been low until now, if there is one. True if a row is low.
static bool read_strobe(Bc759xMatrix *matrix, bool has_ended) {
    const Bc759xContext *context = matrix->context;
    const uint32_t low = matrix->columns_low;
    const Time length = context->now - matrix->columns_since;
    if (!low || low & (low - 1)) {
        return false;
    }
    if (length <= 2 * stream_slack(&context->stream)) {
        // More than skew, and too short to read: the chip may have seen what the capture can't.
        if (has_ended && context->stream.sample_period &&
            !stream_unordered(&context->stream, length)) {
            matrix->shows_scan = false;
            matrix->columns_read = 0;
        }
        return false;
    }
    // A row of a resolved net is also low while its digit is lit.
    if (context->dig_is_net && !matrix->columns_float && !(has_ended && length < LONGEST_STROBE)) {
        return false;
    }
    // A row that seems to move just before the column does belongs to the next one.
    const bool is_recent = context->stream.sample_period &&
                           context->now - matrix->rows_since <= stream_slack(&context->stream);
    const uint32_t rows_low = is_recent ? matrix->rows_before : matrix->rows_low;
    read_column(matrix, (unsigned)__builtin_ctz(low), rows_low);
    return rows_low;
}

// While some segment line is high, the low ones are driven. A row that stays high has no closed
// key on them.
static void note_open_keys(Bc759xMatrix *matrix) {
    const Bc759xContext *context = matrix->context;
    const unsigned rows = context->chip->keys.rows;
    if (context->now >= matrix->frame_ends_at) {
        matrix->open[1] = matrix->open[0];
        matrix->open[0] = 0;
        matrix->frame_ends_at = context->now + context->slowest_frame;
    }
    if (matrix->columns_low == all_columns(matrix) ||
        context->now - matrix->since <= SETTLING_TIME + 2 * stream_slack(&context->stream)) {
        return;
    }
    const uint64_t rows_high = ~matrix->rows_low & ((1u << rows) - 1);
    for (uint32_t low = matrix->columns_low; low; low &= low - 1) {
        matrix->open[0] |= rows_high << rows * (unsigned)__builtin_ctz(low);
    }
}

bool bc759x_matrix_sample(Bc759xMatrix *matrix, const Bc759xChain *chain, Pins pins) {
    const Bc759xContext *context = matrix->context;
    const Chip *chip = context->chip;
    uint32_t low = pins_low(pins) >> chip->segment_bit & all_columns(matrix);
    if (context->chain_pins) {
        const bool is_known =
            !chain->undersampled && !(chain->outputs.unknown & all_columns(matrix));
        low = is_known ? ~chain->outputs.high & all_columns(matrix) : 0;
    }
    matrix->shows_scan &= context->now <= matrix->round_ends_at && !chain->undersampled;
    const bool found_key = read_strobe(matrix, low != matrix->columns_low);
    if (context->dig_is_net) {
        note_open_keys(matrix);
    }
    if (low != matrix->columns_low) {
        matrix->columns_low = low;
        matrix->columns_since = context->now;
    }
    const uint32_t rows_low = pins_low(pins) >> matrix->row_bit & ((1u << chip->keys.rows) - 1);
    if (rows_low != matrix->rows_low) {
        matrix->rows_before = matrix->rows_low;
        matrix->rows_low = rows_low;
        matrix->rows_since = context->now;
    }
    matrix->columns_float = pins_z(pins) & context->segment_pins;
    matrix->since = context->now;
    return found_key;
}

bool bc759x_matrix_explains(const Bc759xMatrix *matrix, const Bc759xLight *light) {
    if (!matrix->in_use || !matrix->context->dig_is_net) {
        return true;
    }
    const unsigned rows = matrix->context->chip->keys.rows;
    const uint64_t may_be_closed = ~(matrix->open[0] | matrix->open[1]);
    uint32_t driven = light->digits;
    for (uint32_t low = ~light->segments.high & all_columns(matrix); low; low &= low - 1) {
        driven &= ~(uint32_t)(may_be_closed >> rows * (unsigned)__builtin_ctz(low));
    }
    return !(driven & (driven - 1));
}
