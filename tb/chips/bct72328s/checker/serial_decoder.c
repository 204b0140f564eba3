#include "chips/bct72328s/checker/serial_decoder.h"

#include <stdio.h>
#include <string.h>

void serial_start(SerialDecoder *serial, const CheckerSetup *setup, Pins pins) {
    *serial = (SerialDecoder){
        .chip = setup->chip,
        .timing = {setup->listener, setup->stream.resolution, serial->timing.warned},
        .has_dout = setup->stream.present & BCT72328S_DOUT,
        .warned_of_resolution = serial->warned_of_resolution,
        .pins = pins,
        .stb_rose = TIME_NEVER,
        .clk_moved = TIME_NEVER,
        .din_moved = TIME_NEVER,
        .din_taken = TIME_NEVER,
    };
}

Label transfer_label(const Transfer *transfer, unsigned most) {
    const uint64_t count = transfer->reading ? 1 : transfer->count;
    Label label = {""};
    size_t length = 0;
    for (unsigned i = 0; i < count && i < most && i < TRANSFER_KEPT_BYTES; i++) {
        length += (size_t)snprintf(label.text + length, sizeof label.text - length, "%s%02X",
                                   i ? " " : "", transfer->bytes[i]);
    }
    if (count > most) {
        snprintf(label.text + length, sizeof label.text - length, " ...");
    }
    return label;
}

static void tell(const SerialDecoder *serial, const Event *event) {
    const Listener *listener = &serial->timing.listener;
    if (listener->hear) {
        listener->hear(listener->context, event);
    }
}

static void tell_byte(const SerialDecoder *serial, EventKind kind, uint8_t value, Time now) {
    tell(serial, &(Event){.kind = kind,
                          .start = serial->byte_start,
                          .time = now,
                          .value = value,
                          .line = serial->byte_line});
}

static void tell_command(const SerialDecoder *serial, Time now) {
    const Transfer *transfer = &serial->transfer;
    const Command *command = chip_command(serial->chip, transfer->bytes[0], -1);
    const Label bytes = transfer_label(transfer, TRANSFER_KEPT_BYTES);
    char text[160];
    snprintf(text, sizeof text, "%s: %s %02X%s", bytes.text, command->name,
             transfer->bytes[0] & command->operand_mask, bytes.text + strlen("C0"));
    tell(serial, &(Event){.kind = EVENT_COMMAND,
                          .start = transfer->start,
                          .time = now,
                          .value = transfer->bytes[0],
                          .line = transfer->line,
                          .text = text});
}

static void check(SerialDecoder *serial, AcFigure figure, Time since, const Sample *sample) {
    const AcMargin margin = serial_timing_check(&serial->timing, figure, since, sample);
    if (figure == AC_WAIT) {
        serial->transfer.hurried |= margin == AC_BROKEN;
    } else {
        serial->transfer.garbled |= margin == AC_BROKEN;
    }
    serial->transfer.at_limits |= margin == AC_AT_LIMIT;
}

static bool take_din(SerialDecoder *serial, const Sample *sample) {
    Transfer *transfer = &serial->transfer;
    check(serial, AC_SETUP, serial->din_moved, sample);
    if (serial->din_moved == sample->time && !transfer->garbled) {
        transfer->garbled = true;
        if (!serial->warned_of_resolution) {
            serial->warned_of_resolution = true;
            serial_warn(&serial->timing.listener, sample,
                        "DIN moves as CLK rises: the trace is too coarse to tell which was first");
        }
    }
    transfer->garbled |= (sample->pins.floating & BCT72328S_DIN) != 0;
    serial->din_taken = sample->time;
    return sample->pins.level & BCT72328S_DIN;
}

static unsigned take_bit(SerialDecoder *serial, const Sample *sample, bool dout) {
    Transfer *transfer = &serial->transfer;
    const bool is_reply = transfer->reading;
    if (transfer->bits == 0) {
        serial->byte_start = sample->time;
        serial->byte_line = sample->line;
    }
    const bool bit = is_reply ? dout : take_din(serial, sample);
    transfer->shift = (uint8_t)(transfer->shift >> 1 | (bit ? 0x80 : 0));
    if (++transfer->bits < 8) {
        return is_reply ? SERIAL_REPLY_BIT : 0;
    }
    transfer->bits = 0;
    if (transfer->count < TRANSFER_KEPT_BYTES) {
        transfer->bytes[transfer->count] = transfer->shift;
    }
    transfer->count++;
    transfer->reading = (transfer->bytes[0] & 0xC3) == 0x42;
    if (!is_reply || serial->has_dout) {
        tell_byte(serial, is_reply ? EVENT_REPLY_BYTE : EVENT_HOST_BYTE, transfer->shift,
                  sample->time);
    }
    return is_reply ? SERIAL_REPLY_BIT : SERIAL_HOST_BYTE;
}

static unsigned move_clock(SerialDecoder *serial, const Sample *sample, bool dout) {
    Transfer *transfer = &serial->transfer;
    const bool rises = pins_high(sample->pins) & BCT72328S_CLK;
    if (serial->clk_moved == TIME_NEVER) {
        check(serial, AC_LEAD, transfer->start, sample);
    }
    check(serial, AC_CLOCK_PULSE, serial->clk_moved, sample);
    // A host with CLK idle low may end a bare read command with a fall, so the wait counts only
    // once a bit is taken.
    if (transfer->reading && transfer->count == 1 && transfer->bits == 0 && rises) {
        const Time low = sample->time - serial->clk_moved;
        check(serial, AC_WAIT, serial->din_taken + low, sample);
    }
    serial->clk_moved = sample->time;
    return rises ? take_bit(serial, sample, dout) : 0;
}

static void begin(SerialDecoder *serial, const Sample *sample) {
    serial->selected = true;
    serial->transfer = (Transfer){.start = sample->time, .line = sample->line};
    serial->clk_moved = serial->din_taken = TIME_NEVER;
    check(serial, AC_STB_HIGH, serial->stb_rose, sample);
}

static void end(SerialDecoder *serial, const Sample *sample) {
    const Transfer *transfer = &serial->transfer;
    serial->selected = false;
    check(serial, AC_LAG, serial->clk_moved, sample);
    if (transfer->bits && !transfer->reading) {
        tell_byte(serial, EVENT_BROKEN_BYTE, transfer->shift >> (8 - transfer->bits), sample->time);
    }
    if (transfer->count) {
        tell_command(serial, sample->time);
    }
}

// Edges that share a sample are put in the order that a host within the AC table would have.
unsigned serial_step(SerialDecoder *serial, const Sample *sample, bool dout) {
    const uint32_t moved = pins_differ(serial->pins, sample->pins);
    const bool was_low = pins_low(serial->pins) & BCT72328S_STB;
    const bool is_low = pins_low(sample->pins) & BCT72328S_STB;
    const bool starts = is_low && !was_low;
    const bool clk_floats = (serial->pins.floating | sample->pins.floating) & BCT72328S_CLK;
    unsigned news = 0;
    serial->pins = sample->pins;
    if (starts) {
        begin(serial, sample);
    }
    if (moved & BCT72328S_DIN) {
        serial->din_moved = sample->time;
        if (serial->selected) {
            check(serial, AC_HOLD, serial->din_taken, sample);
        }
    }
    if (!serial->selected) {
        // The chip may be listening to a transfer whose start went unseen.
        const bool deselected = pins_high(sample->pins) & BCT72328S_STB;
        news = moved & BCT72328S_CLK && !clk_floats && !deselected ? SERIAL_GARBLED : 0;
    } else {
        serial->transfer.garbled |= clk_floats;
        if (moved & BCT72328S_CLK && (!starts || sample->pins.level & BCT72328S_CLK)) {
            news = move_clock(serial, sample, dout);
        }
        if (!is_low) {
            end(serial, sample);
            news |= SERIAL_ENDED;
        }
        news |= serial->transfer.garbled ? SERIAL_GARBLED : 0;
    }
    if (was_low && !is_low) {
        serial->stb_rose = sample->time;
    }
    return news;
}
