// Decodes STB, CLK, DIN and DOUT into transfers, and tells the listener of their bytes.
#ifndef BCSIM_BOARD_SERIAL_DECODER_H
#define BCSIM_BOARD_SERIAL_DECODER_H

#include "board/serial_timing.h"
#include "core/checker.h"

enum {
    SERIAL_KEPT_BYTES = 17, // an address, and the 16 bytes with which drivers clear a RAM
    SERIAL_KEPT_REPLY_BITS = 32
};

typedef struct {
    uint32_t stb;
    uint32_t clk;
    uint32_t din;
    uint32_t dout;
    // The chip answers a first byte that has these bits.
    uint8_t read_mask;
    uint8_t read_code;
} SerialPort;

// What passes between a fall of STB and its rise.
typedef struct {
    Time start;
    uint32_t line;
    uint64_t count; // of whole bytes, in either direction
    uint8_t bytes[SERIAL_KEPT_BYTES];
    uint8_t bits;        // of the byte under way
    uint8_t shift;       // the last eight bits, the newest in bit 7
    bool reading;        // a read command has been sent
    const char *garbled; // NULL, or why there is no telling what the chip took
    SerialMargins margins;
    bool idles_low;          // CLK, as STB fell
    Time byte_ended;         // the last whole one
    Time longest_pulse;      // of CLK, high or low
    Time silence;            // before it, with STB high
    uint64_t foreign_clocks; // in that time
} SerialTransfer;

// The start of the chip's answer in the last transfer, with its first bit in bit 0.
typedef struct {
    unsigned count;
    Pins bits;
    uint32_t blurred; // the capture doesn't show what the host took
    Time taken[SERIAL_KEPT_REPLY_BITS];
} SerialReply;

// What a sample did, as bits.
enum {
    SERIAL_GARBLED = 1,
    SERIAL_HOST_BYTE = 2, // it is in `shift`
    SERIAL_REPLY_BIT = 4,
    SERIAL_ENDED = 8
};

typedef struct {
    const CheckerSetup *setup;
    SerialPort port;
    Time slack;
    bool is_coarse;     // a legal pulse of CLK can fall between two samples,
    bool clock_is_slow; // but this host's have been well sampled
    Pins pins;
    Pins earlier_dout; // before `dout_moved`
    bool selected;     // STB is low, and was seen to fall
    SerialTransfer transfer;
    SerialReply reply;
    Time byte_start;
    uint32_t byte_line;
    Time shortest_pulse;
    unsigned din_moves; // since CLK rose
    uint64_t foreign_clocks;
    Time started;
    // Each is TIME_NEVER until it happens.
    Time stb_rose;
    Time clk_moved; // in this transfer
    Time foreign_rise;
    Time din_moved;
    Time din_taken;
    Time dout_moved;
} SerialDecoder;

// Starts anew, from this sample. A transfer that is under way is left undecoded.
void serial_start(SerialDecoder *serial, const CheckerSetup *setup, SerialPort port,
                  const Sample *sample);
// Takes each sample in which a pin of the port moves or has a spike.
unsigned serial_step(SerialDecoder *serial, const Sample *sample);

// Whether a DOUT that followed falling CLK can share a sample with the rise, `low` later.
bool serial_blurs_dout(const StreamInfo *stream, Time low);
// Whether the chip had its time to answer, and the stream shows what it was asked.
bool serial_is_clear(const SerialTransfer *transfer);
// The host's bytes: "C2 6F". A long transfer loses its tail after `most` of them.
Label serial_label(const SerialTransfer *transfer, unsigned most);

#endif
