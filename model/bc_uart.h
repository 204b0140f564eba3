// Internal to the BC7591 and BC7595 models: the UART, at 96 ticks a bit.
//
// Each half keeps in `due` the next tick at which it has something to do.
#ifndef BC_UART_H
#define BC_UART_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BC_UART_BIT_TICKS 96u
#define BC_UART_QUEUE_SIZE 256u

typedef struct {
    uint64_t due;
    uint64_t idle_from; // the first tick at which a start can be found
    uint32_t deadline;
    uint8_t reads; // of the line, in this byte
    uint8_t data;
    uint8_t first_byte;
    bool first_byte_waits;
} bc_receiver_t;

typedef struct {
    uint64_t due;
    uint16_t bits; // still to go out, with a 1 above the last; 0 when idle
    bool low;
    bool zero_asked;
    uint8_t oldest; // these three index `queue`, and wrap with it
    uint8_t released;
    uint8_t queued;
    uint8_t queue[BC_UART_QUEUE_SIZE];
} bc_transmitter_t;

void bc_receiver_reset(bc_receiver_t *receiver, uint64_t first_tick, uint32_t deadline);
void bc_receiver_line_fell(bc_receiver_t *receiver, uint64_t tick);
// Call at `due`. Returns whether a command is complete, and stores it with its first byte on top.
bool bc_receiver_read(bc_receiver_t *receiver, bool line, uint16_t *command);

void bc_transmitter_forget(bc_transmitter_t *transmitter);
unsigned bc_transmitter_waiting(const bc_transmitter_t *transmitter);
void bc_transmitter_queue(bc_transmitter_t *transmitter, uint8_t event);
void bc_transmitter_release(bc_transmitter_t *transmitter, uint64_t tick);
void bc_transmitter_ask_zero(bc_transmitter_t *transmitter, uint64_t tick);
// Call at `due`.
void bc_transmitter_step(bc_transmitter_t *transmitter);

#ifdef __cplusplus
}
#endif
#endif
