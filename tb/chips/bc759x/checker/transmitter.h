// Checks the bytes on TX: their framing, and the reply to UART_SEND_0. The others go on to the
// keys.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_TRANSMITTER_H
#define BCSIM_CHIPS_BC759X_CHECKER_TRANSMITTER_H

#include "chips/bc759x/checker/command.h"
#include "chips/bc759x/checker/keys.h"

typedef struct {
    const Bc759xContext *context;
    const Bc759xTxLine *line;
    Time due;             // of the reply
    Time excused_until;   // nothing is known of a byte that starts before then
    Time resetting_until; // the chip has taken the last RESET, and ended the byte under way
    bool may_flush;       // until then that RESET can cut a byte, and a byte can be from before it

    unsigned replies_allowed;
    bool reply_owed;
    Bc759xCause request;
    Bc759xWait reply;
} Bc759xTransmitter;

void bc759x_transmitter_start(Bc759xTransmitter *tx, bool mid_run);
void bc759x_transmitter_follow(Bc759xTransmitter *tx, Bc759xKeys *keys, const Bc759xAction *action);
void bc759x_transmitter_note_key_change(Bc759xTransmitter *tx);
// The line has a new frame. If it `may_be_cut`, a command that may be RESET is just ending.
void bc759x_transmitter_check(Bc759xTransmitter *tx, Bc759xKeys *keys, bool may_be_cut);
void bc759x_transmitter_expire(Bc759xTransmitter *tx);

#endif
