// A 9600 baud 8N1 receiver that reads each bit in its middle, and notes where the edges fell.
#ifndef BCSIM_BOARD_UART_DECODER_H
#define BCSIM_BOARD_UART_DECODER_H

#include "core/sample.h"

#define UART_BITS(count) ((Time)((count) * (double)SECOND / 9600))
#define UART_BYTE_TIME UART_BITS(10)

enum {
    UART_STOP_BIT = 9
};

typedef enum {
    FRAME_BYTE,
    FRAME_BROKEN, // its stop bit is low
    FRAME_SPIKE   // its start bit did not last to the middle
} FrameKind;

typedef struct {
    FrameKind kind;
    uint8_t value;
    Time start;
    Time read_at;
    uint32_t line;
    // From `start` to the edge that begins bit n, where the start bit is 0. It is 0 for no edge.
    Time edges[UART_STOP_BIT + 1];
    bool stray_edge; // two edges fell near the same bit boundary
} UartFrame;

typedef struct {
    Time due; // when to call uart_read; TIME_NEVER while idle
    bool high;
    bool past_start_bit;
    unsigned bits_read;
    unsigned bits;
    UartFrame frame; // the one under way, or the last
} UartDecoder;

// A line that starts low is in no frame until it has risen.
UartDecoder uart_idle(bool high);
void uart_edge(UartDecoder *uart, Time now, uint32_t line);
// Call at `due`. True if `frame` is complete.
bool uart_read(UartDecoder *uart);

static inline bool uart_busy(const UartDecoder *uart) {
    return uart->due != TIME_NEVER;
}

// How far the edge that begins `bit` is from its place at 9600 baud.
Time uart_edge_error(const UartFrame *frame, unsigned bit);
// The last bit that begins with an edge, which tells the rate best.
unsigned uart_last_edge(const UartFrame *frame);

#endif
