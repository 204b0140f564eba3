// Decodes STB, CLK, DIN and DOUT into transfers, and tells the listener of their bytes.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_SERIAL_DECODER_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_SERIAL_DECODER_H

#include "bct72328s.h"
#include "chips/bct72328s/checker/serial_timing.h"
#include "core/checker.h"

#define SERIAL_HOST_PINS (BCT72328S_STB | BCT72328S_CLK | BCT72328S_DIN)

enum {
    TRANSFER_KEPT_BYTES = 17 // an address, and the 16 bytes with which drivers clear the RAM
};

// What passes between a fall of STB and its rise.
typedef struct {
    Time start;
    uint32_t line;
    uint64_t count; // of whole bytes, in either direction
    uint8_t bytes[TRANSFER_KEPT_BYTES];
    uint8_t bits;   // of the byte under way
    uint8_t shift;  // the last eight bits, the newest in bit 7
    bool reading;   // a read command has been sent
    bool garbled;   // there is no telling what the chip took
    bool hurried;   // a read came before TWAIT was over
    bool at_limits; // of the AC table
} Transfer;

// What a sample did, as bits.
enum {
    SERIAL_GARBLED = 1,
    SERIAL_HOST_BYTE = 2, // it is in `shift`
    SERIAL_REPLY_BIT = 4, // it is bit 7 of `shift`
    SERIAL_ENDED = 8
};

typedef struct {
    const Chip *chip;
    SerialTiming timing;
    bool has_dout;
    bool warned_of_resolution;
    Pins pins;
    bool selected; // STB is low, and was seen to fall
    Transfer transfer;
    Time byte_start;
    uint32_t byte_line;
    // Each is TIME_NEVER until it happens.
    Time stb_rose;
    Time clk_moved; // in this transfer
    Time din_moved;
    Time din_taken;
} SerialDecoder;

// Starts anew, with the pins as they are. A transfer that is under way is left undecoded.
void serial_start(SerialDecoder *serial, const CheckerSetup *setup, Pins pins);
// `dout` is the level that a host would take if CLK rises in this sample.
unsigned serial_step(SerialDecoder *serial, const Sample *sample, bool dout);

// The host's bytes: "C2 6F". A long transfer loses its tail after `most` of them.
Label transfer_label(const Transfer *transfer, unsigned most);

#endif
