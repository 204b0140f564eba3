// Decodes TX, and counts the bytes that were queued, since each makes those behind it wait.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_TX_LINE_H
#define BCSIM_CHIPS_BC759X_CHECKER_TX_LINE_H

#include "board/uart_decoder.h"
#include "chips/bc759x/checker/context.h"

typedef struct {
    const Bc759xContext *context;
    UartDecoder uart;
    uint64_t queued; // bytes that had a neighbour, with less than a byte of idle line between
    bool last_was_queued;
    Time last_start;     // of the last frame, or 0
    Time previous_start; // of the one before it
} Bc759xTxLine;

// Something that the chip has to send. Queued bytes that go out meanwhile extend its time.
typedef struct {
    Time since;
    uint64_t queued_before;
} Bc759xWait;

// Call at `uart.due`. True if `uart.frame` is complete.
bool bc759x_tx_line_read(Bc759xTxLine *line);
// When the wait is over, as things stand. That is later than now while the queue may not be empty.
Time bc759x_tx_line_deadline(const Bc759xTxLine *line, Bc759xWait wait);

#endif
