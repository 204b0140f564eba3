// The registers of BC7591 and BC7595 and what the commands do to them, with no timing.
#ifndef BC759X_REGISTERS_H
#define BC759X_REGISTERS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BC759X_MAX_REGISTERS 32u
#define BC759X_RESET 0xFF5Au
#define BC759X_UART_SEND_0 0xFFFFu

typedef struct {
    uint8_t count; // 32 on BC7591; 6 on BC7595, which also lacks the matrix commands
    uint8_t display[BC759X_MAX_REGISTERS];
    uint8_t blink[BC759X_MAX_REGISTERS];
    uint8_t blink_speed;
    uint8_t dim_level;
    bool display_off;
    bool blink_off;
} bc759x_registers_t;

void bc759x_registers_reset(bc759x_registers_t *registers, unsigned count);

// `command` has the first byte on top. Returns false, and changes nothing, if it is undefined.
bool bc759x_registers_apply(bc759x_registers_t *registers, uint16_t command);

#ifdef __cplusplus
}
#endif
#endif
