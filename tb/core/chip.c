#include "core/chip.h"

#include <strings.h>

const Chip *chip_find(ChipList chips, const char *name, Error *error) {
    for (ChipList chip = chips; *chip; chip++) {
        if (strcasecmp(name, (*chip)->name) == 0) {
            return *chip;
        }
    }
    error_set(error, "unknown chip '%s'; the chips are", name);
    for (ChipList chip = chips; *chip; chip++) {
        error_append(error, "%s %s", chip == chips ? "" : ",", (*chip)->name);
    }
    return NULL;
}

const Board *chip_board(const Chip *chip, const char *name, Error *error) {
    for (size_t i = 0; i < chip->board_count; i++) {
        if (strcasecmp(name, chip->boards[i].name) == 0) {
            return &chip->boards[i];
        }
    }
    error_set(error, "%s has no board '%s'; its boards are", chip->title, name);
    for (size_t i = 0; i < chip->board_count; i++) {
        error_append(error, "%s %s", i ? "," : "", chip->boards[i].name);
    }
    return NULL;
}

const Port *chip_port(const Chip *chip, const char *name) {
    for (size_t i = 0; i < chip->port_count; i++) {
        if (strcasecmp(name, chip->ports[i].name) == 0) {
            return &chip->ports[i];
        }
    }
    return NULL;
}

const Command *chip_command(const Chip *chip, uint8_t first, int second) {
    for (size_t i = 0; i < chip->command_count; i++) {
        const Command *command = &chip->commands[i];
        const bool needs_fixed_data = command->most_data == 0 && command->fixed_data >= 0;
        if (first >= command->first && first <= command->last &&
            (!needs_fixed_data || second == command->fixed_data)) {
            return command;
        }
    }
    return NULL;
}

uint32_t port_pins(const Port *port) {
    return ((1u << port->width) - 1) << port->bit;
}

Label port_label(const Port *port) {
    if (port->width == 1) {
        return format_label("%s", port->name);
    }
    return format_label("%s[%u:%u]", port->name, port->low_index + port->width - 1,
                        port->low_index);
}

Label pin_label(const Chip *chip, unsigned bit) {
    for (size_t i = 0; i < chip->port_count; i++) {
        const Port *port = &chip->ports[i];
        if (port->width == 1 && bit == port->bit) {
            return format_label("%s", port->name);
        }
        if (bit - port->bit < port->width) {
            return format_label("%s[%u]", port->name, port->low_index + bit - port->bit);
        }
        if (port->direction == PORT_INOUT && bit - port->board_bit < port->width) {
            return format_label("%s_in[%u]", port->name, port->low_index + bit - port->board_bit);
        }
    }
    return format_label("pin %u", bit);
}
