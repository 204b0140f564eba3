#include "chips/bc759x/checker/tx_line.h"

bool bc759x_tx_line_read(Bc759xTxLine *line) {
    const UartFrame *frame = &line->uart.frame;
    if (!uart_read(&line->uart)) {
        return false;
    }
    line->previous_start = line->last_start;
    line->last_start = frame->start;
    const bool follows =
        line->previous_start && frame->start < line->previous_start + 2 * UART_BYTE_TIME;
    line->queued += follows + (follows && !line->last_was_queued);
    line->last_was_queued = follows;
    if (frame->kind == FRAME_BYTE) {
        bc759x_emit(line->context, &(Event){.kind = EVENT_REPLY_BYTE,
                                            .start = frame->start,
                                            .time = line->context->now,
                                            .value = frame->value,
                                            .line = frame->line});
    }
    return true;
}

Time bc759x_tx_line_deadline(const Bc759xTxLine *line, Bc759xWait wait) {
    const Time sending = (line->queued - wait.queued_before + 1) * UART_BITS(10.5);
    const Time start = uart_busy(&line->uart) ? line->uart.frame.start : line->last_start;
    return later(wait.since + line->context->limits->key_response + sending,
                 start + 2 * UART_BYTE_TIME);
}
