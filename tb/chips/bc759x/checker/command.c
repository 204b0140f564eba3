#include "chips/bc759x/checker/command.h"

#include <stdio.h>

enum {
    RESERVED_BITS = 0xFC
};

bool bc759x_is_defined(const Bc759xContext *context, uint16_t command) {
    bc759x_registers_t scratch = {.count = (uint8_t)context->registers};
    return !(command >> 8 == BC759X_GLOBAL_CTL && command & RESERVED_BITS) &&
           bc759x_registers_apply(&scratch, command);
}

bool bc759x_is_stray_clear(const Bc759xContext *context, uint16_t command) {
    return ((command & 0xF0FF) == 0x20FF || command == 0xD000 || command == 0xD100) &&
           !bc759x_is_defined(context, command);
}

Bc759xWords bc759x_cause_words(const Bc759xCause *cause) {
    Bc759xWords words = {"after power-up"};
    if (cause->is_command) {
        snprintf(words.text, sizeof words.text, "after `%02X %02X` %s%s%s", cause->command >> 8,
                 cause->command & 0xFF, bc759x_place(cause->line, cause->time).text,
                 cause->note ? ", " : "", cause->note ? cause->note : "");
    }
    return words;
}
