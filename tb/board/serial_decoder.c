#include "board/serial_decoder.h"

#include <stdio.h>
#include <string.h>

// For a chip to move DOUT, and for its pull-up to follow.
#define DOUT_DELAY MICROSECOND

enum {
    MOST_DIN_MOVES = 3 // in one period of CLK, by a host that holds each bit only briefly
};

static const char slow_sampling[] = "clk is sampled too slowly";
static const char din_race[] = "the trace is too coarse to tell whether din or clk moved first";
static const char stb_race[] = "the trace is too coarse to tell whether stb or clk moved first";

void serial_start(SerialDecoder *serial, const CheckerSetup *setup, SerialPort port,
                  const Sample *sample) {
    const Time slack = stream_slack(&setup->stream);
    *serial = (SerialDecoder){
        .setup = setup,
        .port = port,
        .slack = slack,
        .is_coarse = setup->stream.sample_period > serial_times[SERIAL_HIGH].limit / 2,
        .pins = sample->pins,
        .started = sample->time,
        .stb_rose = TIME_NEVER,
        .clk_moved = TIME_NEVER,
        .foreign_rise = TIME_NEVER,
        .din_moved = TIME_NEVER,
        .din_taken = TIME_NEVER,
        .dout_moved = TIME_NEVER,
    };
}

bool serial_blurs_dout(const StreamInfo *stream, Time low) {
    return low <= 8 * stream->resolution && low <= DOUT_DELAY + stream_slack(stream);
}

bool serial_is_clear(const SerialTransfer *transfer) {
    return !transfer->garbled && !transfer->margins.broken;
}

static size_t write_hex(char *text, uint8_t byte) {
    static const char digits[] = "0123456789ABCDEF";
    text[0] = digits[byte >> 4];
    text[1] = digits[byte & 0x0F];
    return 2;
}

Label serial_label(const SerialTransfer *transfer, unsigned most) {
    const uint64_t count = transfer->reading ? 1 : transfer->count;
    Label label = {""};
    size_t length = 0;
    for (unsigned i = 0; i < count && i < most && i < SERIAL_KEPT_BYTES; i++) {
        if (i) {
            label.text[length++] = ' ';
        }
        length += write_hex(label.text + length, transfer->bytes[i]);
    }
    if (count > most) {
        snprintf(label.text + length, sizeof label.text - length, " ...");
    }
    return label;
}

static void tell_byte(const SerialDecoder *serial, EventKind kind, uint8_t value, Time now) {
    const Listener *listener = &serial->setup->listener;
    if (listener->hear) {
        listener->hear(listener->context, &(Event){.kind = kind,
                                                   .start = serial->byte_start,
                                                   .time = now,
                                                   .value = value,
                                                   .line = serial->byte_line});
    }
}

static void tell_command(const SerialDecoder *serial, Time now) {
    const Listener *listener = &serial->setup->listener;
    const SerialTransfer *transfer = &serial->transfer;
    if (!listener->hear) {
        return;
    }
    const Command *command = chip_command(serial->setup->chip, transfer->bytes[0], -1);
    const Label bytes = serial_label(transfer, SERIAL_KEPT_BYTES);
    char text[160];
    snprintf(text, sizeof text, "%s: %s %02X%s", bytes.text, command ? command->name : "undefined",
             transfer->bytes[0] & (command ? command->operand_mask : 0xFF),
             bytes.text + strlen("00"));
    listener->hear(listener->context, &(Event){.kind = EVENT_COMMAND,
                                               .start = transfer->start,
                                               .time = now,
                                               .value = transfer->bytes[0],
                                               .line = transfer->line,
                                               .text = text});
}

static void garble(SerialDecoder *serial, const char *why) {
    serial->clock_is_slow &= why != slow_sampling;
    if (!serial->transfer.garbled) {
        serial->transfer.garbled = why;
    }
}

// The fault is the recording's, and not the host's.
static void blur(SerialDecoder *serial, const Sample *sample, const char *why) {
    if (!serial->transfer.garbled) {
        serial_warn(&serial->setup->listener, sample, why, "%s, so a transfer is not judged", why);
    }
    garble(serial, why);
}

static bool is_unordered(const SerialDecoder *serial, Time since, const Sample *sample) {
    return since != TIME_NEVER && stream_unordered(&serial->setup->stream, sample->time - since);
}

static inline void check(SerialDecoder *serial, SerialTime time, Time since, const Sample *sample) {
    SerialMargins *margins = &serial->transfer.margins;
    if (since == TIME_NEVER || sample->time - since > 2 * serial_times[time].limit) {
        return;
    }
    serial_timing_check(margins, time, sample->time - since, serial->slack,
                        &serial->setup->listener, sample);
    // A hurried read spoils only its own answer.
    if (margins->broken & ~(1u << SERIAL_WAIT)) {
        garble(serial, "the host breaks the AC table");
    }
}

static void move_din(SerialDecoder *serial, const Sample *sample, bool is_spike) {
    serial->din_moved = sample->time;
    if (!serial->selected) {
        return;
    }
    if (!is_spike) {
        check(serial, SERIAL_HOLD, serial->din_taken, sample);
    }
    if (is_unordered(serial, serial->din_taken, sample)) {
        blur(serial, sample, din_race);
    }
    if (serial->is_coarse && ++serial->din_moves > MOST_DIN_MOVES) {
        blur(serial, sample, slow_sampling);
    }
}

static bool take_din(SerialDecoder *serial, const Sample *sample) {
    check(serial, SERIAL_SETUP, serial->din_moved, sample);
    if (serial->din_moved == sample->time || is_unordered(serial, serial->din_moved, sample)) {
        blur(serial, sample, din_race);
    }
    if (sample->pins.floating & serial->port.din) {
        garble(serial, "din is X or high-Z as clk rises");
    }
    serial->din_taken = sample->time;
    return sample->pins.level & serial->port.din;
}

static void move_dout(SerialDecoder *serial, const Sample *sample, Pins before) {
    SerialReply *reply = &serial->reply;
    if (serial->dout_moved != sample->time) {
        serial->earlier_dout = before;
    }
    serial->dout_moved = sample->time;
    if (reply->count && is_unordered(serial, reply->taken[reply->count - 1], sample)) {
        reply->blurred |= 1u << (reply->count - 1);
    }
}

// A host takes the level that DOUT had just before CLK rose.
static bool take_dout(SerialDecoder *serial, const Sample *sample) {
    const uint32_t dout = serial->port.dout;
    SerialReply *reply = &serial->reply;
    const bool is_late =
        serial->dout_moved == sample->time &&
        !serial_blurs_dout(&serial->setup->stream, sample->time - serial->clk_moved);
    const Pins pins = is_late ? serial->earlier_dout : sample->pins;
    const bool bit = !(pins_low(pins) & dout);
    if (reply->count < SERIAL_KEPT_REPLY_BITS) {
        const uint32_t place = 1u << reply->count;
        const bool is_blurred =
            is_unordered(serial, serial->dout_moved, sample) || sample->undersampled & dout;
        reply->bits.level |= bit ? place : 0;
        reply->bits.floating |= pins_x(pins) & dout ? place : 0;
        reply->blurred |= is_blurred ? place : 0;
        reply->taken[reply->count++] = sample->time;
    }
    return bit;
}

static unsigned take_bit(SerialDecoder *serial, const Sample *sample) {
    SerialTransfer *transfer = &serial->transfer;
    const bool is_reply = transfer->reading;
    if (transfer->bits == 0) {
        serial->byte_start = sample->time;
        serial->byte_line = sample->line;
    }
    const bool bit = is_reply ? take_dout(serial, sample) : take_din(serial, sample);
    serial->din_moves = 0;
    transfer->shift = (uint8_t)(transfer->shift >> 1 | (bit ? 0x80 : 0));
    if (++transfer->bits < 8) {
        return is_reply ? SERIAL_REPLY_BIT : 0;
    }
    transfer->bits = 0;
    transfer->byte_ended = sample->time;
    if (transfer->count < SERIAL_KEPT_BYTES) {
        transfer->bytes[transfer->count] = transfer->shift;
    }
    transfer->count++;
    transfer->reading = (transfer->bytes[0] & serial->port.read_mask) == serial->port.read_code;
    if (!is_reply || serial->setup->stream.present & serial->port.dout) {
        tell_byte(serial, is_reply ? EVENT_REPLY_BYTE : EVENT_HOST_BYTE, transfer->shift,
                  sample->time);
    }
    return is_reply ? SERIAL_REPLY_BIT : SERIAL_HOST_BYTE;
}

static void end_pulse(SerialDecoder *serial, const Sample *sample, bool rises) {
    SerialTransfer *transfer = &serial->transfer;
    const Time pulse = sample->time - serial->clk_moved;
    check(serial, rises ? SERIAL_LOW : SERIAL_HIGH, serial->clk_moved, sample);
    transfer->longest_pulse = pulse > transfer->longest_pulse ? pulse : transfer->longest_pulse;
    serial->shortest_pulse = pulse < serial->shortest_pulse ? pulse : serial->shortest_pulse;
    if (serial->is_coarse && pulse <= serial->setup->stream.resolution) {
        blur(serial, sample, slow_sampling);
    }
    // A host with CLK idle low may end a bare read command with a fall, so the wait counts only
    // once a bit is taken.
    if (rises && transfer->reading && transfer->count == 1 && transfer->bits == 0) {
        check(serial, SERIAL_WAIT, serial->din_taken + pulse, sample);
    }
}

static unsigned move_clock(SerialDecoder *serial, const Sample *sample) {
    const bool rises = pins_high(sample->pins) & serial->port.clk;
    if (serial->clk_moved == TIME_NEVER) {
        check(serial, SERIAL_LEAD, serial->transfer.start, sample);
    } else {
        end_pulse(serial, sample, rises);
    }
    const unsigned news = rises ? take_bit(serial, sample) : 0;
    serial->clk_moved = sample->time;
    return news;
}

static void begin(SerialDecoder *serial, const Sample *sample, Pins before) {
    const Time since = serial->stb_rose == TIME_NEVER ? serial->started : serial->stb_rose;
    serial->selected = true;
    serial->transfer = (SerialTransfer){.start = sample->time,
                                        .line = sample->line,
                                        .idles_low = pins_low(before) & serial->port.clk,
                                        .silence = sample->time - since,
                                        .foreign_clocks = serial->foreign_clocks};
    serial->reply.count = serial->reply.blurred = 0;
    serial->reply.bits = (Pins){0, 0};
    serial->foreign_clocks = serial->din_moves = 0;
    serial->clk_moved = serial->din_taken = serial->shortest_pulse = TIME_NEVER;
    check(serial, SERIAL_GAP, serial->stb_rose, sample);
    if (is_unordered(serial, serial->foreign_rise, sample)) {
        blur(serial, sample, stb_race);
    }
}

// A clock that is too fast for the analyser aliases to a few slow pulses, or to none. So a cut byte
// is believed only of a host whose whole bytes have been well sampled.
static void doubt_clock(SerialDecoder *serial, const Sample *sample) {
    const SerialTransfer *transfer = &serial->transfer;
    const bool looks_slow = serial->shortest_pulse > serial->slack;
    const Time fastest_byte = 14 * serial_times[SERIAL_HIGH].limit;
    if (transfer->count && !transfer->bits) {
        serial->clock_is_slow = looks_slow && !transfer->garbled;
    } else if (transfer->bits ? !serial->clock_is_slow || !looks_slow
                              : sample->time - transfer->start >= fastest_byte) {
        blur(serial, sample, slow_sampling);
    }
}

static void end(SerialDecoder *serial, const Sample *sample) {
    const SerialTransfer *transfer = &serial->transfer;
    serial->selected = false;
    check(serial, SERIAL_LAG, serial->clk_moved, sample);
    if (serial->is_coarse) {
        doubt_clock(serial, sample);
    }
    if (transfer->bits && !transfer->reading) {
        tell_byte(serial, EVENT_BROKEN_BYTE, transfer->shift >> (8 - transfer->bits), sample->time);
    }
    if (transfer->count) {
        tell_command(serial, sample->time);
    }
}

static unsigned step_selected(SerialDecoder *serial, const Sample *sample, bool clocks,
                              bool clk_floats) {
    const SerialPort *port = &serial->port;
    if (clk_floats) {
        garble(serial, "clk is X or high-Z in a transfer");
    }
    if (sample->undersampled & (port->stb | port->clk | port->din)) {
        blur(serial, sample,
             sample->undersampled & port->clk ? slow_sampling : "stb or din is sampled too slowly");
    }
    if (sample->spikes & (port->stb | port->clk)) {
        garble(serial, "a spike on stb or clk may have reached the chip");
    }
    unsigned news = clocks ? move_clock(serial, sample) : 0;
    if (!(pins_low(sample->pins) & port->stb)) {
        end(serial, sample);
        news |= SERIAL_ENDED;
    }
    return news | (serial->transfer.garbled ? SERIAL_GARBLED : 0);
}

static unsigned clock_deselected(SerialDecoder *serial, const Sample *sample) {
    if (!(pins_high(sample->pins) & serial->port.stb)) {
        garble(serial, "a transfer's start is not in the trace");
        return SERIAL_GARBLED;
    }
    if (!(sample->pins.level & serial->port.clk)) {
        return 0;
    }
    serial->foreign_clocks++;
    serial->foreign_rise = sample->time;
    if (!is_unordered(serial, serial->stb_rose, sample) || serial->transfer.reading) {
        return 0;
    }
    blur(serial, sample, stb_race);
    return SERIAL_GARBLED;
}

// Edges that share a sample are put in the order that a host within the AC table would have.
unsigned serial_step(SerialDecoder *serial, const Sample *sample) {
    const SerialPort *port = &serial->port;
    const Pins before = serial->pins;
    const uint32_t moved = pins_differ(before, sample->pins);
    const bool was_low = pins_low(before) & port->stb;
    const bool is_low = pins_low(sample->pins) & port->stb;
    const bool starts = is_low && !was_low;
    const bool clk_floats = (before.floating | sample->pins.floating) & port->clk;
    const bool clocks = moved & port->clk && (!starts || sample->pins.level & port->clk);
    serial->pins = sample->pins;
    if (starts) {
        begin(serial, sample, before);
    }
    if ((moved | sample->spikes) & port->din) {
        move_din(serial, sample, !(moved & port->din));
    }
    if ((moved | sample->spikes) & port->dout) {
        move_dout(serial, sample, before);
    }
    const unsigned news = serial->selected ? step_selected(serial, sample, clocks, clk_floats)
                          : clocks && !clk_floats ? clock_deselected(serial, sample)
                                                  : 0;
    if (was_low && !is_low) {
        serial->stb_rose = sample->time;
    }
    return news;
}
