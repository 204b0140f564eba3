// The key matrix, and the 74HC164 chain that feeds its columns. It sees only the chip's pins.
#ifndef BCSIM_BOARD_KEYPAD_H
#define BCSIM_BOARD_KEYPAD_H

#include "core/chip.h"

enum {
    MAX_KEY_ROWS = 8
};

typedef struct {
    const Chip *chip;
    uint32_t chain;
    uint32_t last_level;
    KeySet seen; // keys that conduct from their column to their row, by whatever path
    bool any_closed;
    uint32_t seen_columns[MAX_KEY_ROWS];
    uint32_t bare_columns[MAX_KEY_ROWS]; // closed, and with no diode
    uint32_t contended_rows;             // at the last keypad_rows
} Keypad;

unsigned board_keys(const Chip *chip, const Board *board);

void keypad_set(Keypad *keypad, KeySet closed, KeySet diodes);

// Call at every change of the chip's outputs. A 74HC164 takes the level that its data input had
// before the clock rose.
static inline void keypad_follow(Keypad *keypad, Pins outputs) {
    const ShiftChain *chain = &keypad->chip->chain;
    const uint32_t level = pins_high(outputs);
    if (level & ~keypad->last_level & chain->clock_pin) {
        keypad->chain = keypad->chain << 1 | ((keypad->last_level & chain->data_pin) != 0);
    }
    keypad->last_level = level;
}

// The levels of the row inputs, in their places among the pins. A row that is pulled both ways
// has no valid level, and is given as the one that misses the key.
uint32_t keypad_rows(Keypad *keypad, Pins outputs);

#endif
