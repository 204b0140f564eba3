#include "board/uart_decoder.h"

UartDecoder uart_idle(bool high) {
    return (UartDecoder){.due = TIME_NEVER, .high = high};
}

static void read_bits_until(UartDecoder *uart, unsigned count) {
    for (; uart->bits_read < count; uart->bits_read++) {
        uart->bits |= (unsigned)uart->high << uart->bits_read;
    }
}

void uart_edge(UartDecoder *uart, Time now, uint32_t line) {
    if (uart_busy(uart)) {
        UartFrame *frame = &uart->frame;
        const Time offset = now - frame->start;
        const unsigned nearest = (unsigned)((offset + UART_BITS(0.5)) / UART_BITS(1));
        const unsigned bit = nearest < UART_STOP_BIT ? nearest : UART_STOP_BIT;
        read_bits_until(uart, bit);
        frame->stray_edge |= bit == 0 || frame->edges[bit];
        frame->edges[bit] = offset;
    } else if (uart->high) {
        *uart = (UartDecoder){
            .due = now + UART_BITS(0.5), .high = true, .frame = {.start = now, .line = line}};
    }
    uart->high = !uart->high;
}

bool uart_read(UartDecoder *uart) {
    UartFrame *frame = &uart->frame;
    if (!uart->past_start_bit && !uart->high) {
        uart->past_start_bit = true;
        uart->due = frame->start + UART_BITS(9.5);
        return false;
    }
    read_bits_until(uart, UART_STOP_BIT);
    frame->value = (uint8_t)(uart->bits >> 1);
    frame->kind = !uart->past_start_bit ? FRAME_SPIKE : uart->high ? FRAME_BYTE : FRAME_BROKEN;
    frame->read_at = uart->due;
    uart->due = TIME_NEVER;
    return true;
}

Time uart_edge_error(const UartFrame *frame, unsigned bit) {
    const Time edge = frame->edges[bit];
    const Time place = UART_BITS(bit);
    if (!edge) {
        return 0;
    }
    return edge > place ? edge - place : place - edge;
}

unsigned uart_last_edge(const UartFrame *frame) {
    unsigned bit = UART_STOP_BIT;
    while (bit && !frame->edges[bit]) {
        bit--;
    }
    return bit;
}
