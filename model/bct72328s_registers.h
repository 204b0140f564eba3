// The display RAM and settings of BCT72328S and what serial bytes do to them, with no timing.
#ifndef BCT72328S_REGISTERS_H
#define BCT72328S_REGISTERS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BCT72328S_RAM_SIZE 14u

typedef enum {
    BCT72328S_8X7,
    BCT72328S_9X7,
    BCT72328S_10X7,
    BCT72328S_11X6
} bct72328s_mode_t;

typedef struct {
    uint8_t ram[BCT72328S_RAM_SIZE];
    bct72328s_mode_t mode;
    uint8_t address;
    uint8_t sixteenths; // of the slot, for which a grid is low
    bool common_cathode;
    bool fixed_address;
    bool takes_data; // the last command is one that data can follow
    bool display_on;
    bool scans_keys;
} bct72328s_registers_t;

void bct72328s_registers_reset(bct72328s_registers_t *registers);
void bct72328s_registers_command(bct72328s_registers_t *registers, uint8_t command);
void bct72328s_registers_data(bct72328s_registers_t *registers, uint8_t data);

// The SG lines that light under a grid, counted from 0. Bit 0 is SG1.
uint16_t bct72328s_registers_pattern(const bct72328s_registers_t *registers, unsigned grid);

#ifdef __cplusplus
}
#endif
#endif
