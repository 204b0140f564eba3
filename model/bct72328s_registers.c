#include "bct72328s_registers.h"

enum {
    MODE_COMMAND,
    DATA_COMMAND,
    CONTROL_COMMAND,
    ADDRESS_COMMAND
};
enum {
    TRANSPOSED_LINES = 7
};

void bct72328s_registers_reset(bct72328s_registers_t *registers) {
    *registers = (bct72328s_registers_t){.mode = BCT72328S_9X7, .sixteenths = 1};
}

void bct72328s_registers_command(bct72328s_registers_t *registers, uint8_t command) {
    static const uint8_t pulse_widths[8] = {1, 2, 4, 10, 11, 12, 13, 14};
    registers->takes_data = false;
    switch (command >> 6) {
    case MODE_COMMAND:
        if (registers->mode != (bct72328s_mode_t)(command & 3)) {
            registers->mode = (bct72328s_mode_t)(command & 3);
            registers->display_on = registers->scans_keys = false;
        }
        break;
    case DATA_COMMAND:
        registers->common_cathode = command & 0x20;
        registers->fixed_address = command & 0x04;
        registers->takes_data = (command & 3) == 0;
        break;
    case CONTROL_COMMAND:
        registers->sixteenths = pulse_widths[command & 7];
        registers->display_on = command & 0x08;
        registers->scans_keys |= registers->display_on;
        break;
    default:
        registers->address = command & 0x0F;
        registers->takes_data = true;
    }
}

void bct72328s_registers_data(bct72328s_registers_t *registers, uint8_t data) {
    if (!registers->takes_data || registers->address >= BCT72328S_RAM_SIZE) {
        return;
    }
    registers->ram[registers->address] = registers->address % 2 ? data & 7 : data;
    if (!registers->fixed_address) {
        registers->address++;
    }
}

uint16_t bct72328s_registers_pattern(const bct72328s_registers_t *registers, unsigned grid) {
    const uint8_t *ram = registers->ram;
    unsigned pattern = ram[2 * grid] | (unsigned)ram[2 * grid + 1] << 8;
    if (!registers->common_cathode) {
        pattern = pattern >> TRANSPOSED_LINES << TRANSPOSED_LINES;
        for (unsigned line = 0; line < TRANSPOSED_LINES; line++) {
            pattern |= (ram[2 * line] >> grid & 1u) << line;
        }
    }
    return (uint16_t)(pattern & ((0x100u << registers->mode) - 1));
}
