// BC7595: 48 LEDs and 48 keys on the same 14 pins, and a UART.
//
//     por_n  -->|        |--> tx        open drain
//     rx     -->| BC7595 |--> seg[7:0]  three-state; seg[0] is A
//               |        |<-> dig[5:0]  open drain, and the key rows
//
// ROWS is what the board does to `dig`, and DIG is what the chip does to it.
// Not modelled: the pull-ups (pass 1 for an open input), voltages, currents, oscillator drift.
#ifndef BC7595_H
#define BC7595_H

#include "bc759x.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BC7595_REFERENCE_HZ BC759X_REFERENCE_HZ

#define BC7595_POR_N BC_POR_N
#define BC7595_RX BC759X_RX
#define BC7595_ROWS_SHIFT BC759X_ROWS_SHIFT
#define BC7595_ROWS (0x3Fu << BC7595_ROWS_SHIFT)

#define BC7595_TX BC759X_TX
#define BC7595_DIG_SHIFT BC759X_DIG_SHIFT
#define BC7595_DIG (0x3Fu << BC7595_DIG_SHIFT)
#define BC7595_SEG_SHIFT 17
#define BC7595_SEG (0xFFu << BC7595_SEG_SHIFT)

typedef struct {
    bc759x_t core;
} bc7595_t;

// Puts the chip in its power-up state, with por_n low. Returns false if `clock_hz` is not from
// BC7595_REFERENCE_HZ to BC_MAX_CLOCK_HZ.
bool bc7595_init(bc7595_t *chip, uint32_t clock_hz);

// Changes the inputs between two edges of osc.
bc_outputs_t bc7595_drive(bc7595_t *chip, uint32_t inputs);

// Changes the inputs, then gives one rising edge of osc.
bc_outputs_t bc7595_tick(bc7595_t *chip, uint32_t inputs);

// Gives up to `max_cycles` rising edges with the inputs as they are, and stops after the first
// that changes an output. Returns how many it gave. It jumps over edges that do nothing.
uint64_t bc7595_run(bc7595_t *chip, uint64_t max_cycles);

bc_outputs_t bc7595_outputs(const bc7595_t *chip);

#ifdef __cplusplus
}
#endif
#endif
