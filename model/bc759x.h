// What the BC7591 and BC7595 models share. Programs include bc7591.h or bc7595.h.
#ifndef BC759X_H
#define BC759X_H

#include <stdbool.h>
#include <stdint.h>

#include "bc759x_registers.h"
#include "bc_clock.h"
#include "bc_delay.h"
#include "bc_pins.h"
#include "bc_uart.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BC759X_REFERENCE_HZ 921600u
#define BC759X_RX (1u << 1)
#define BC759X_ROWS_SHIFT 2
#define BC759X_TX (1u << 8)
#define BC759X_DIG_SHIFT 9

#define BC759X_MAX_COLUMNS 24u
#define BC759X_DIGIT_ON_POSITION 212u

typedef struct bc759x bc759x_t;

typedef struct {
    unsigned digits;
    unsigned registers;
    unsigned rows;
    unsigned slot_ticks;
    unsigned on_time_factor;
    uint32_t driven_at_rest;
    // Moves the chip's own pins at a position of the slot, and returns the next position at which
    // they move, or `slot_ticks`.
    unsigned (*move_lines)(bc759x_t *chip, unsigned position);
} bc759x_variant_t;

typedef struct {
    uint8_t last_sample[BC759X_MAX_COLUMNS]; // one bit a row; 1 is closed
    uint8_t state[BC759X_MAX_COLUMNS];
    bool room;
} bc759x_keys_t;

typedef struct {
    uint64_t due;
    uint64_t slot_start; // in the future during the delay
    unsigned lines_position;
    unsigned digit;
    unsigned blink_count;
    bool blink_hidden;
} bc759x_scan_t;

typedef struct {
    uint64_t due;
    bool line;
    unsigned run; // ticks in a row at which the level seen differed from `line`
} bc759x_filter_t;

// Programs may read `registers`. The other members can change from release to release.
struct bc759x {
    const bc759x_variant_t *variant;
    bc_clock_t clock;
    uint32_t inputs;
    bc_outputs_t outputs;
    bc_delay_t input_delay;
    bc759x_filter_t filter;
    bc_receiver_t receiver;
    uint16_t command;
    bool command_waits;
    bc759x_registers_t registers;
    bc759x_scan_t scan;
    bc759x_keys_t keys;
    bc_transmitter_t transmitter;
};

bool bc759x_init(bc759x_t *chip, const bc759x_variant_t *variant, uint32_t clock_hz);
bc_outputs_t bc759x_drive(bc759x_t *chip, uint32_t inputs);
bc_outputs_t bc759x_tick(bc759x_t *chip, uint32_t inputs);
uint64_t bc759x_run(bc759x_t *chip, uint64_t max_cycles);

// For `move_lines`.
uint8_t bc759x_lit_value(const bc759x_t *chip, unsigned address);
void bc759x_sample_column(bc759x_t *chip, unsigned column);

#ifdef __cplusplus
}
#endif
#endif
