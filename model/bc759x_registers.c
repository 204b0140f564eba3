#include "bc759x_registers.h"

enum {
    GROUP_SIZE = 8,
    TOP_BIT = 0x80,
    BLANK_DIGIT = 0x80,
    POWER_UP_BLINK_SPEED = 50
};

void bc759x_registers_reset(bc759x_registers_t *registers, unsigned count) {
    *registers = (bc759x_registers_t){.count = (uint8_t)count, .blink_speed = POWER_UP_BLINK_SPEED};
}

static bool has_matrix_commands(const bc759x_registers_t *registers) {
    return registers->count == BC759X_MAX_REGISTERS;
}

static uint8_t decoded(uint8_t data) {
    static const uint8_t font[16] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
                                     0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71};
    return data == BLANK_DIGIT ? 0 : font[data & 0x0F];
}

static void replace_bits(uint8_t *byte, unsigned mask, unsigned bits) {
    *byte = (uint8_t)((*byte & ~mask) | (bits & mask));
}

static bool write_bits(const bc759x_registers_t *registers, uint8_t *bank, unsigned address,
                       unsigned mask, unsigned bits) {
    if (address >= registers->count) {
        return false;
    }
    replace_bits(&bank[address], mask, bits);
    return true;
}

// Bit n of `data` goes into the `target` bit of byte n.
static void spread(uint8_t *bytes, unsigned length, unsigned target, unsigned data) {
    for (unsigned n = 0; n < length; n++) {
        replace_bits(&bytes[n], target, data >> n & 1 ? 0xFF : 0);
    }
}

static void insert_column(uint8_t *display, uint8_t opcode, uint8_t data) {
    enum {
        LAST = BC759X_MAX_REGISTERS - 1,
        ROTATE_R = 0x5F,
        ROTATE_L = 0x60
    };
    unsigned address = opcode & 0x1F;
    if (opcode == ROTATE_R || opcode == ROTATE_L) {
        data = display[address];
        address = LAST - address;
    }
    if (opcode <= ROTATE_R) {
        for (unsigned to = LAST; to > address; to--) {
            display[to] = display[to - 1];
        }
    } else {
        for (unsigned to = 0; to < address; to++) {
            display[to] = display[to + 1];
        }
    }
    display[address] = data;
}

static bool write_row(bc759x_registers_t *registers, uint8_t opcode, uint8_t data) {
    enum {
        QTR_INS_BOT = 0xA4,
        WRITE_EXT = 0xA8,
        QTR_INS_TOP = 0xAC,
        DECODE_EXT = 0xB0
    };
    if (!has_matrix_commands(registers) && opcode != WRITE_EXT && opcode != DECODE_EXT) {
        return false;
    }
    const unsigned kind = opcode & ~3u;
    uint8_t *group = &registers->display[GROUP_SIZE * (opcode & 3)];
    unsigned length = registers->count < GROUP_SIZE ? registers->count : GROUP_SIZE;
    if (kind == DECODE_EXT) {
        data = decoded(data);
        length = length < 7 ? length : 7;
    }
    for (unsigned n = 0; n < length; n++) {
        if (kind == QTR_INS_BOT) {
            group[n] = (uint8_t)(group[n] << 1);
        } else if (kind == QTR_INS_TOP) {
            group[n] >>= 1;
        }
    }
    spread(group, length, kind < WRITE_EXT ? 1 : TOP_BIT, data);
    return true;
}

static bool control(bc759x_registers_t *registers, uint16_t command) {
    const uint8_t data = (uint8_t)command;
    switch (command >> 8) {
    case 0xF0: // GLOBAL_CTL
        registers->blink_off = data & 1;
        registers->display_off = data & 2;
        return true;
    case 0xF1: // WRITE_ALL
        for (unsigned address = 0; address < registers->count; address++) {
            registers->display[address] = data;
        }
        return true;
    case 0xF2: // BLINK_SPEED
        registers->blink_speed = data;
        return true;
    case 0xF3: // DIM_CTL
        registers->dim_level = data & 0x0F;
        return true;
    default:
        if (command == BC759X_RESET) {
            bc759x_registers_reset(registers, registers->count);
        }
        return command == BC759X_RESET || command == BC759X_UART_SEND_0;
    }
}

bool bc759x_registers_apply(bc759x_registers_t *registers, uint16_t command) {
    const uint8_t opcode = (uint8_t)(command >> 8);
    const uint8_t data = (uint8_t)command;
    uint8_t *display = registers->display;
    if (opcode <= 0x1F) { // DIRECT_WT
        return write_bits(registers, display, opcode, 0xFF, data);
    }
    if (opcode <= 0x3F) { // BLINK_WT_CLR, BLINK_WT_SET
        return write_bits(registers, registers->blink, opcode & 0x0F, data,
                          opcode >= 0x30 ? 0xFF : 0);
    }
    if (opcode <= 0x7F && has_matrix_commands(registers)) { // SHIFT_H_WT to SHIFT_L_WT
        insert_column(display, opcode, data);
        return true;
    }
    if (opcode >= 0x80 && opcode <= 0x9F) { // DECODE_WT
        return write_bits(registers, display, opcode & 0x1F, 0x7F, decoded(data));
    }
    if (opcode >= 0xA0 && opcode <= 0xB3) { // QTR_WT_BOT to DECODE_EXT
        return write_row(registers, opcode, data);
    }
    if (opcode == 0xC0 || opcode == 0xC1) { // SEG_OFF, SEG_ON
        return write_bits(registers, display, data / 8, 1u << data % 8, opcode & 1 ? 0xFF : 0);
    }
    if ((opcode == 0xD0 || opcode == 0xD1) && has_matrix_commands(registers)) { // BLINK_DIG_CTL
        spread(&registers->blink[16 + GROUP_SIZE * (opcode & 1)], GROUP_SIZE, 0xFF, data);
        return true;
    }
    return control(registers, command);
}
