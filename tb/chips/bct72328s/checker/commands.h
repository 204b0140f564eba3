// Predicts what power-on and the host's bytes do to a correct chip. Where the datasheet leaves that
// open, the state that they could reach becomes unknown.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_COMMANDS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_COMMANDS_H

#include "board/serial_decoder.h"
#include "chips/bct72328s/checker/rules.h"
#include "chips/bct72328s/checker/state.h"

// What a transfer, or power-on, did.
typedef struct {
    uint32_t touched;                // the fields that it is the cause of,
    uint32_t replaced;               // and those of them that no longer show what came before
    uint32_t rules[BCT_FIELD_COUNT]; // that are put to the test when the pins next show a field
    uint16_t before[BCT_FIELD_COUNT];
} BctEffect;

typedef struct {
    BctState state;
    BctEffect effect; // so far
    bool has_default_addressing;
} BctPredictor;

// For a stream that starts in mid-run. The chip is taken not to be in test mode.
void bct_predict_unknown(BctPredictor *predictor);
void bct_predict_power_on(BctPredictor *predictor, Time now);
// Takes the last byte of the transfer.
void bct_predict_byte(BctPredictor *predictor, const SerialTransfer *transfer);
// The chip may have taken any bytes at all.
void bct_predict_garbage(BctPredictor *predictor);
void bct_predict_end(BctPredictor *predictor, const SerialTransfer *transfer, Time now);
// Starts the next effect, once the later stages have had this one.
void bct_predict_next(BctPredictor *predictor);
// A grid has pulsed. If no command has said so, that shows the display on and the keys scanned.
void bct_predict_from_pulse(BctPredictor *predictor, Time now);

#endif
