#include "chips/bc759x/checker/command.h"

enum {
    RESERVED_BITS = 0xFC
};

bool bc759x_is_defined(const Bc759xContext *context, uint16_t command) {
    bc759x_registers_t scratch = {.count = (uint8_t)context->registers};
    return !(command >> 8 == BC759X_GLOBAL_CTL && command & RESERVED_BITS) &&
           bc759x_registers_apply(&scratch, command);
}

Label bc759x_cause_label(const Bc759xCause *cause) {
    if (!cause->is_command) {
        return format_label("after power-up");
    }
    return format_label("after `%02X %02X` %s", cause->command >> 8, cause->command & 0xFF,
                        bc759x_place(cause->line, cause->time).text);
}
