// What comes out of TX: its framing, the reply to UART_SEND_0, and the bytes that are key events.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_TRANSMITTER_H
#define BCSIM_CHIPS_BC759X_CHECKER_TRANSMITTER_H

#include "board/uart_decoder.h"
#include "chips/bc759x/checker/state.h"

// Something that the chip has to send. Bytes that go out meanwhile extend its time.
typedef struct {
    Time since;
    uint64_t bytes_before;
} Wait;

typedef struct {
    Time due;
    UartDecoder uart;
    uint64_t bytes;
    Time last_start; // of the last byte, or 0
    // Until then a RESET can cut a byte, and a byte can be from before it or after it.
    Time excused_until;
    Time resetting_until;

    unsigned replies_allowed;
    bool reply_owed;
    Cause request;
    Wait reply;
    Time reply_due;
} TransmitterWatch;

void transmitter_start(Watch *watch, bool mid_run);
void transmitter_edge(Watch *watch, uint32_t line);
void transmitter_expire(Watch *watch);
// The host sent UART_SEND_0, or RESET. Unless `surely`, the chip may not have taken it.
void transmitter_ask(Watch *watch, const Cause *request, bool surely);
void transmitter_reset(Watch *watch, bool surely);

// When the wait is over, as things stand. That is later than now while the queue may not be empty.
Time transmitter_deadline(const Watch *watch, Wait wait);

#endif
