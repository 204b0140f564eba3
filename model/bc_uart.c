#include "bc_uart.h"

#include "bc_clock.h"

enum {
    START_READ = 0,
    STOP_READ = 9
};

void bc_receiver_reset(bc_receiver_t *receiver, uint64_t first_tick, uint32_t deadline) {
    *receiver = (bc_receiver_t){.due = BC_NEVER, .idle_from = first_tick, .deadline = deadline};
}

void bc_receiver_line_fell(bc_receiver_t *receiver, uint64_t tick) {
    const uint64_t start = tick + 1;
    if (receiver->due != BC_NEVER || start < receiver->idle_from) {
        return;
    }
    if (start - receiver->idle_from >= receiver->deadline) {
        receiver->first_byte_waits = false;
    }
    receiver->reads = 0;
    receiver->due = start + BC_UART_BIT_TICKS / 2;
}

static bool pair_up(bc_receiver_t *receiver, uint16_t *command) {
    receiver->first_byte_waits = !receiver->first_byte_waits;
    if (receiver->first_byte_waits) {
        receiver->first_byte = receiver->data;
        return false;
    }
    *command = (uint16_t)(receiver->first_byte << 8 | receiver->data);
    return true;
}

bool bc_receiver_read(bc_receiver_t *receiver, bool line, uint16_t *command) {
    const unsigned read = receiver->reads++;
    if (read == STOP_READ || (read == START_READ && line)) {
        receiver->idle_from = receiver->due + 1;
        receiver->due = BC_NEVER;
        return read == STOP_READ && line && pair_up(receiver, command);
    }
    receiver->data = (uint8_t)(receiver->data >> 1 | (line ? 0x80 : 0));
    receiver->due += BC_UART_BIT_TICKS;
    return false;
}

void bc_transmitter_forget(bc_transmitter_t *transmitter) {
    transmitter->zero_asked = false;
    transmitter->oldest = transmitter->released = transmitter->queued = 0;
}

unsigned bc_transmitter_waiting(const bc_transmitter_t *transmitter) {
    return (uint8_t)(transmitter->queued - transmitter->oldest);
}

void bc_transmitter_queue(bc_transmitter_t *transmitter, uint8_t event) {
    transmitter->queue[transmitter->queued++] = event;
}

static void wake(bc_transmitter_t *transmitter, uint64_t tick) {
    transmitter->due = (tick / BC_UART_BIT_TICKS + 1) * BC_UART_BIT_TICKS;
}

void bc_transmitter_release(bc_transmitter_t *transmitter, uint64_t tick) {
    if (transmitter->released != transmitter->queued) {
        transmitter->released = transmitter->queued;
        wake(transmitter, tick);
    }
}

void bc_transmitter_ask_zero(bc_transmitter_t *transmitter, uint64_t tick) {
    transmitter->zero_asked = true;
    wake(transmitter, tick);
}

static uint16_t framed(uint8_t byte) {
    return (uint16_t)(3u << 9 | (unsigned)byte << 1);
}

void bc_transmitter_step(bc_transmitter_t *transmitter) {
    if (transmitter->bits <= 1) {
        if (transmitter->zero_asked) {
            transmitter->zero_asked = false;
            transmitter->bits = framed(0);
        } else if (transmitter->oldest != transmitter->released) {
            transmitter->bits = framed(transmitter->queue[transmitter->oldest++]);
        } else {
            transmitter->bits = 0;
            transmitter->due = BC_NEVER;
            return;
        }
    }
    transmitter->low = !(transmitter->bits & 1);
    transmitter->bits >>= 1;
    transmitter->due += BC_UART_BIT_TICKS;
}
