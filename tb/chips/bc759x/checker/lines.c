#include "chips/bc759x/checker/lines.h"

#define ALL_UNKNOWN ((Bc759xSegments){.unknown = UINT32_MAX})

enum {
    // So many pulses of one sample, frame after frame, are the clock itself and not noise.
    NARROW_PULSES = 6
};

Bc759xChain bc759x_chain_open(const Bc759xContext *context) {
    return (Bc759xChain){.context = context, .outputs = ALL_UNKNOWN};
}

// The registers may or may not have taken it for a clock.
static void note_narrow_pulse(Bc759xChain *chain) {
    const Bc759xContext *context = chain->context;
    const bool recurs = context->now - chain->narrow_at < 2 * context->slowest_frame;
    chain->narrow_pulses = recurs ? chain->narrow_pulses + 1 : 1;
    chain->narrow_at = context->now;
    chain->undersampled |= chain->narrow_pulses >= NARROW_PULSES;
    chain->outputs = ALL_UNKNOWN;
}

static bool is_unordered_with(const Bc759xChain *chain, Time edge) {
    return stream_unordered(&chain->context->stream, chain->context->now - edge);
}

void bc759x_chain_follow(Bc759xChain *chain, Pins before, const Sample *sample) {
    const Bc759xContext *context = chain->context;
    const ShiftChain *wires = &context->chip->chain;
    const Pins pins = sample->pins;
    const uint32_t changed = pins_differ(pins, before);
    chain->undersampled |= (sample->undersampled & context->chain_pins) != 0;
    if ((changed | sample->spikes) & wires->data_pin) {
        chain->data_moved_at = context->now;
        chain->outputs.unknown |= is_unordered_with(chain, chain->clock_rose_at);
    }
    if (sample->spikes & wires->clock_pin ||
        (changed & wires->clock_pin && is_unordered_with(chain, chain->clock_moved_at))) {
        note_narrow_pulse(chain);
        return;
    }
    if (!(changed & wires->clock_pin)) {
        return;
    }
    chain->clock_moved_at = context->now;
    if ((before.floating | pins.floating) & wires->clock_pin) {
        chain->outputs = ALL_UNKNOWN;
    } else if (pins.level & wires->clock_pin) {
        // Where a capture can't order the two edges, DAT was most likely first.
        const bool together = is_unordered_with(chain, chain->data_moved_at);
        if (!together && changed & wires->data_pin) {
            result_warn(&context->results[BC759X_RULE_PICTURE],
                        "dat changes as clk rises, first at %s. The old level is taken, but a real "
                        "74HC164 needs a hold time",
                        format_time(context->now).text);
        }
        chain->clock_rose_at = context->now;
        bc759x_chain_shift(chain, pins_high(together ? pins : before) & wires->data_pin,
                           together || before.floating & wires->data_pin);
    }
}

Bc759xLight bc759x_light(const Bc759xChain *chain, Pins pins) {
    const Bc759xContext *context = chain->context;
    Bc759xLight light = {(pins_low(pins) & context->digit_pins) >> BC759X_DIG_SHIFT,
                         chain->undersampled ? ALL_UNKNOWN : chain->outputs};
    if (!context->chain_pins) {
        light.segments.high = pins_high(pins) >> context->chip->segment_bit & 0xFF;
        light.segments.unknown = pins_x(pins) >> context->chip->segment_bit & 0xFF;
    }
    return light;
}
