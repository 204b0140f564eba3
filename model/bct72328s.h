// BCT72328S: up to 70 LEDs and 20 keys behind a four-wire serial port.
//
//     por_n         -->|           |--> dout      open drain
//     stb, clk, din -->| BCT72328S |--> sg[10:1], gr[6:1]
//     k[2:1]        -->|           |--> gr7_sg11
//
// The serial port needs no osc: call bct72328s_drive for each of its edges.
// Not modelled: the pull-downs (pass 0 for an open K), voltages, currents, the AC limits.
#ifndef BCT72328S_H
#define BCT72328S_H

#include "bc_clock.h"
#include "bc_delay.h"
#include "bc_pins.h"
#include "bct72328s_registers.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BCT72328S_REFERENCE_HZ 500000u
#define BCT72328S_SLOT_TICKS 256u
#define BCT72328S_KEY_SLOT 7u

#define BCT72328S_POR_N BC_POR_N
#define BCT72328S_STB (1u << 1)
#define BCT72328S_CLK (1u << 2)
#define BCT72328S_DIN (1u << 3)
#define BCT72328S_K_SHIFT 4
#define BCT72328S_K (3u << BCT72328S_K_SHIFT)

#define BCT72328S_DOUT (1u << 8)
#define BCT72328S_GR_SHIFT 9
#define BCT72328S_GR (0x3Fu << BCT72328S_GR_SHIFT)
#define BCT72328S_GR7_SG11 (1u << 15)
#define BCT72328S_SG_SHIFT 16
#define BCT72328S_SG (0x3FFu << BCT72328S_SG_SHIFT)

typedef struct {
    uint8_t bits; // of the byte under way
    uint8_t incoming;
    uint8_t bits_read;
    bool has_command;
    bool reading;
    uint8_t held;
    bool held_is_command;
    bool flag;
} bct72328s_port_t;

typedef struct {
    uint64_t due;
    unsigned slot; // a grid from 0, or BCT72328S_KEY_SLOT
    bct72328s_registers_t latched;
    uint16_t pattern;
    bool second_key_slot;
    uint32_t samples;
} bct72328s_scan_t;

// Programs may read `registers` and `key_ram`. The other members can change from release to
// release.
typedef struct {
    bc_clock_t clock;
    uint32_t inputs;
    bc_outputs_t outputs;
    bc_delay_t key_delay;
    bct72328s_port_t port;
    bc_delay_t flag_delay;
    bool flag_seen;
    uint64_t flag_due;
    bct72328s_registers_t registers;
    bct72328s_scan_t scan;
    uint32_t key_ram;
} bct72328s_t;

// Puts the chip in its power-up state, with por_n low. Returns false if `clock_hz` is not from
// BCT72328S_REFERENCE_HZ to BC_MAX_CLOCK_HZ.
bool bct72328s_init(bct72328s_t *chip, uint32_t clock_hz);

// Changes the inputs between two edges of osc.
bc_outputs_t bct72328s_drive(bct72328s_t *chip, uint32_t inputs);

// Changes the inputs, then gives one rising edge of osc.
bc_outputs_t bct72328s_tick(bct72328s_t *chip, uint32_t inputs);

// Gives up to `max_cycles` rising edges with the inputs as they are, and stops after the first
// that changes an output. Returns how many it gave. It jumps over edges that do nothing.
uint64_t bct72328s_run(bct72328s_t *chip, uint64_t max_cycles);

bc_outputs_t bct72328s_outputs(const bct72328s_t *chip);

#ifdef __cplusplus
}
#endif
#endif
