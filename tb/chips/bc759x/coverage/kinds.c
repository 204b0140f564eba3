#include "chips/bc759x/coverage/kinds.h"

#include <stddef.h>

// Within a role, those that write most come first: the generators pack commands in this order.
const Bc759xKind bc7591_kinds[] = {
    {"WRITE_ALL", ROLE_LIGHT, 0xF1, 1, 0, 256},
    {"SHIFT_H_WT", ROLE_LIGHT, 0x40, 31, 0, 256},
    {"SHIFT_L_WT", ROLE_LIGHT, 0x61, 31, 0, 256},
    {"QTR_INS_BOT", ROLE_LIGHT, 0xA4, 4, 0, 256},
    {"QTR_INS_TOP", ROLE_LIGHT, 0xAC, 4, 0, 256},
    {"QTR_WT_BOT", ROLE_LIGHT, 0xA0, 4, 0, 256},
    {"WRITE_EXT", ROLE_LIGHT, 0xA8, 4, 0, 256},
    {"DECODE_EXT", ROLE_LIGHT, 0xB0, 4, 0, 256},
    {"DIRECT_WT", ROLE_LIGHT, 0x00, 32, 0, 256},
    {"DECODE_WT", ROLE_LIGHT, 0x80, 32, 0, 256},
    {"SEG_ON", ROLE_LIGHT, 0xC1, 1, 0, 256},
    {"SEG_OFF", ROLE_EDIT, 0xC0, 1, 0, 256},
    {"ROTATE_R", ROLE_EDIT, 0x5F, 1, 0, 256},
    {"ROTATE_L", ROLE_EDIT, 0x60, 1, 0, 256},
    {"BLINK_WT_CLR", ROLE_BLINK_BITS, 0x20, 16, 0, 256},
    {"BLINK_WT_SET", ROLE_BLINK_BITS, 0x30, 16, 0, 256},
    {"BLINK_DIG_CTL", ROLE_BLINK_DIGITS, 0xD0, 2, 0, 256},
    {"DIM_CTL", ROLE_DIM, 0xF3, 1, 0, 256},
    {"GLOBAL_CTL", ROLE_SWITCHES, 0xF0, 1, 0, 4},
    {"UART_SEND_0", ROLE_SEND_0, 0xFF, 1, 0xFF, 1},
    {"BLINK_SPEED", ROLE_SPEED, 0xF2, 1, 1, 255},
    {"RESET", ROLE_RESET, 0xFF, 1, 0x5A, 1},
};

const Bc759xKind bc7595_kinds[] = {
    {"WRITE_ALL", ROLE_LIGHT, 0xF1, 1, 0, 256},
    {"WRITE_EXT", ROLE_LIGHT, 0xA8, 1, 0, 256},
    {"DECODE_EXT", ROLE_LIGHT, 0xB0, 1, 0, 256},
    {"DIRECT_WT", ROLE_LIGHT, 0x00, 6, 0, 256},
    {"DECODE_WT", ROLE_LIGHT, 0x80, 6, 0, 256},
    {"SEG_ON", ROLE_LIGHT, 0xC1, 1, 0, 48},
    {"SEG_OFF", ROLE_EDIT, 0xC0, 1, 0, 48},
    {"BLINK_WT_CLR", ROLE_BLINK_BITS, 0x20, 6, 0, 256},
    {"BLINK_WT_SET", ROLE_BLINK_BITS, 0x30, 6, 0, 256},
    {"DIM_CTL", ROLE_DIM, 0xF3, 1, 0, 256},
    {"GLOBAL_CTL", ROLE_SWITCHES, 0xF0, 1, 0, 4},
    {"UART_SEND_0", ROLE_SEND_0, 0xFF, 1, 0xFF, 1},
    {"BLINK_SPEED", ROLE_SPEED, 0xF2, 1, 1, 255},
    {"RESET", ROLE_RESET, 0xFF, 1, 0x5A, 1},
};

static unsigned opcodes_counted(const Bc759xKind *kind, Bc759xNumbering by) {
    return by == BY_OPCODE || by == BY_COMMAND ? kind->opcodes : 1;
}

static unsigned values_counted(const Bc759xKind *kind, Bc759xNumbering by) {
    return by == BY_VALUE || by == BY_COMMAND ? kind->values : 1;
}

static unsigned size_of(const Bc759xKind *kind, Bc759xNumbering by) {
    return opcodes_counted(kind, by) * values_counted(kind, by);
}

const Bc759xKind *bc759x_kind_of(const Bc759xKind *kinds, uint16_t command) {
    const unsigned opcode = command >> 8;
    const unsigned data = command & 0xFF;
    for (const Bc759xKind *kind = kinds;; kind++) {
        if (opcode - kind->first < kind->opcodes && data - kind->least < kind->values) {
            return kind;
        }
        if (kind->role == ROLE_RESET) {
            return NULL;
        }
    }
}

bool bc759x_reads_register(const Bc759xKind *kind) {
    // DECODE_WT keeps the point.
    return kind->role == ROLE_BLINK_BITS || kind->first == 0x80 || (kind->first & 0xFE) == 0xC0;
}

unsigned bc759x_count_before(const Bc759xKind *kinds, Bc759xNumbering by, Bc759xRole role) {
    unsigned count = 0;
    for (; kinds->role < role; kinds++) {
        count += size_of(kinds, by);
    }
    return count;
}

unsigned bc759x_number_of(const Bc759xKind *kinds, Bc759xNumbering by, uint16_t command) {
    const Bc759xKind *kind = bc759x_kind_of(kinds, command);
    unsigned number = 0;
    for (; kinds < kind; kinds++) {
        number += size_of(kinds, by);
    }
    const unsigned opcode = (unsigned)((command >> 8) - kind->first) % opcodes_counted(kind, by);
    const unsigned value = (unsigned)((command & 0xFF) - kind->least) % values_counted(kind, by);
    return number + opcode * values_counted(kind, by) + value;
}

uint16_t bc759x_numbered(const Bc759xKind *kinds, Bc759xNumbering by, unsigned number,
                         unsigned filler) {
    const Bc759xKind *kind = kinds;
    for (; number >= size_of(kind, by); kind++) {
        number -= size_of(kind, by);
    }
    const unsigned values = values_counted(kind, by);
    const unsigned opcode = opcodes_counted(kind, by) > 1 ? number / values : filler / kind->values;
    const unsigned value = values > 1 ? number : filler;
    return (uint16_t)((kind->first + opcode % kind->opcodes) << 8 |
                      (kind->least + value % kind->values));
}

Label bc759x_number_label(const Bc759xKind *kinds, Bc759xNumbering by, unsigned number) {
    const uint16_t command = bc759x_numbered(kinds, by, number, 0);
    const char *name = bc759x_kind_of(kinds, command)->name;
    switch (by) {
    case BY_KIND:
        return format_label("%s", name);
    case BY_OPCODE:
        return format_label("%s (%02X)", name, command >> 8);
    case BY_VALUE:
        return format_label("%s (.. %02X)", name, command & 0xFF);
    default:
        return format_label("%s (%02X %02X)", name, command >> 8, command & 0xFF);
    }
}
