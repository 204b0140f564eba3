#include "board/keypad.h"

unsigned board_keys(const Chip *chip, const Board *board) {
    const KeyMatrix *matrix = &chip->keys;
    const unsigned wired = chip->chain.clock_pin ? board->segment_lines : matrix->columns;
    return matrix->rows * (wired < matrix->columns ? wired : matrix->columns);
}

void keypad_set(Keypad *keypad, KeySet closed, KeySet diodes) {
    const KeyMatrix *matrix = &keypad->chip->keys;
    for (unsigned row = 0; row < matrix->rows; row++) {
        keypad->seen_columns[row] = keypad->bare_columns[row] = 0;
        for (unsigned column = 0; column < matrix->columns; column++) {
            const unsigned key = matrix->rows * column + row;
            keypad->seen_columns[row] |= (uint32_t)keys_has(closed, key) << column;
            keypad->bare_columns[row] |= (uint32_t)!keys_has(diodes, key) << column;
        }
        keypad->bare_columns[row] &= keypad->seen_columns[row];
    }
    // A ghost: a strobe reaches one row, goes back through a key with no diode to another column,
    // and from there to every row that has a closed key on that column.
    uint32_t closed_columns[MAX_KEY_ROWS] = {0};
    for (unsigned row = 0; row < matrix->rows; row++) {
        closed_columns[row] = keypad->seen_columns[row];
    }
    for (unsigned via = 0; via < matrix->rows * matrix->rows; via++) {
        for (unsigned row = 0; row < matrix->rows; row++) {
            if (keypad->bare_columns[via % matrix->rows] & closed_columns[row]) {
                keypad->seen_columns[row] |= keypad->seen_columns[via % matrix->rows];
            }
        }
    }
    for (unsigned key = 0; key < matrix->rows * matrix->columns; key++) {
        keys_put(&keypad->seen, key,
                 keypad->seen_columns[key % matrix->rows] >> key / matrix->rows & 1);
    }
    keypad->any_closed = keys_any(keypad->seen);
}

uint32_t keypad_rows(Keypad *keypad, Pins outputs) {
    const Chip *chip = keypad->chip;
    const KeyMatrix *matrix = &chip->keys;
    const bool chained = chip->chain.clock_pin;
    const uint32_t high = chained ? keypad->chain : pins_high(outputs) >> chip->segment_bit;
    const uint32_t low = chained ? ~keypad->chain : pins_low(outputs) >> chip->segment_bit;
    const uint32_t strobes = matrix->active_high ? high : low;
    const uint32_t opposing = matrix->can_contend ? high : 0;
    uint32_t reached = 0;
    keypad->contended_rows = 0;
    for (unsigned row = 0; row < matrix->rows; row++) {
        if (keypad->seen_columns[row] & strobes) {
            *(keypad->bare_columns[row] & opposing ? &keypad->contended_rows : &reached) |= 1u
                                                                                            << row;
        }
    }
    return (chip->idle_inputs & ~chip->host_pins) ^ reached << matrix->row_bit;
}
