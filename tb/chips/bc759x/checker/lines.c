#include "chips/bc759x/checker/lines.h"

#define ALL_UNKNOWN ((Bc759xSegments){.unknown = UINT32_MAX})

Bc759xChain bc759x_chain_open(const Bc759xContext *context) {
    return (Bc759xChain){.context = context, .outputs = ALL_UNKNOWN};
}

void bc759x_chain_follow(Bc759xChain *chain, Pins before, Pins pins) {
    const Bc759xContext *context = chain->context;
    const ShiftChain *wires = &context->chip->chain;
    const uint32_t changed = pins_differ(pins, before);
    if (!(changed & wires->clock_pin)) {
        return;
    }
    if (bc759x_is_coarse(context) && chain->clock_moved_at &&
        context->now - chain->clock_moved_at < context->stream.resolution * 3 / 2) {
        chain->undersampled = true;
    }
    chain->clock_moved_at = before.floating & wires->clock_pin ? 0 : context->now;
    if ((before.floating | pins.floating) & wires->clock_pin) {
        chain->outputs = ALL_UNKNOWN;
    } else if (pins.level & wires->clock_pin) {
        // A sampler can put the two edges together, and then DAT was most likely first.
        const bool together = bc759x_is_coarse(context) && changed & wires->data_pin;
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
