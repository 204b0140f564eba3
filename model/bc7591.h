// BC7591: 256 LEDs through a chain of 74HC164, 96 keys, and a UART.
//
//     por_n  -->|        |--> tx        open drain
//     rx     -->| BC7591 |--> dig[7:0]  open drain
//     r[3:0] -->|        |--> dat, clk
//
// Not modelled: the pull-ups (pass 1 for an open input), voltages, currents, oscillator drift.
#ifndef BC7591_H
#define BC7591_H

#include "bc759x.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BC7591_REFERENCE_HZ BC759X_REFERENCE_HZ

#define BC7591_POR_N BC_POR_N
#define BC7591_RX BC759X_RX
#define BC7591_R_SHIFT BC759X_ROWS_SHIFT
#define BC7591_R (0x0Fu << BC7591_R_SHIFT)

#define BC7591_TX BC759X_TX
#define BC7591_DIG_SHIFT BC759X_DIG_SHIFT
#define BC7591_DIG (0xFFu << BC7591_DIG_SHIFT)
#define BC7591_DAT (1u << 17)
#define BC7591_CLK (1u << 18)

typedef struct {
    bc759x_t core;
} bc7591_t;

// Puts the chip in its power-up state, with por_n low. Returns false if `clock_hz` is not from
// BC7591_REFERENCE_HZ to BC_MAX_CLOCK_HZ.
bool bc7591_init(bc7591_t *chip, uint32_t clock_hz);

// Changes the inputs between two edges of osc.
bc_outputs_t bc7591_drive(bc7591_t *chip, uint32_t inputs);

// Changes the inputs, then gives one rising edge of osc.
bc_outputs_t bc7591_tick(bc7591_t *chip, uint32_t inputs);

// Gives up to `max_cycles` rising edges with the inputs as they are, and stops after the first
// that changes an output. Returns how many it gave. It jumps over edges that do nothing.
uint64_t bc7591_run(bc7591_t *chip, uint64_t max_cycles);

bc_outputs_t bc7591_outputs(const bc7591_t *chip);

#ifdef __cplusplus
}
#endif
#endif
