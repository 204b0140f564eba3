#include "sources/sim/unseen.h"

// The shortest time that any rule measures.
#define HARMLESS_PS 100000u

static void note_pulse(Unseen *unseen, unsigned pin, uint64_t ps) {
    if (!*unseen->pulse.text) {
        unseen->pulse = format_label("%s has a pulse of %g ns", pin_label(unseen->chip, pin).text,
                                     (double)ps / 1000);
    }
}

// A shift register may take a pulse of any width for a clock.
static void follow_clock(Unseen *unseen, Pins outputs, uint64_t ps) {
    const uint32_t clock = unseen->chip->chain.clock_pin;
    if ((pins_high(outputs) ^ pins_high(unseen->last)) & clock) {
        const unsigned pin = (unsigned)__builtin_ctz(clock);
        if (unseen->clock_moved && unseen->clock_held_ps) {
            note_pulse(unseen, pin, unseen->clock_held_ps);
        } else if (unseen->clock_moved && !*unseen->doubt.text) {
            unseen->doubt =
                format_label("%s has a glitch of no width", pin_label(unseen->chip, pin).text);
        }
        unseen->clock_moved = true;
        unseen->clock_held_ps = 0;
    }
    unseen->clock_held_ps += ps;
}

// DOUT answers the host's clock, and so has no place in the order of the others.
static void follow_order(Unseen *unseen, uint32_t changed, uint64_t ps) {
    const Chip *chip = unseen->chip;
    const uint32_t ordered = chip->host == HOST_SERIAL ? ~chip->open_drain_pins : UINT32_MAX;
    if (changed & ordered) {
        if (unseen->moved & ordered && unseen->order_held_ps > HARMLESS_PS &&
            !*unseen->doubt.text) {
            unseen->doubt =
                format_label("outputs change %g ns apart", (double)unseen->order_held_ps / 1000);
        }
        unseen->order_held_ps = 0;
    }
    unseen->order_held_ps += ps;
}

void unseen_add(Unseen *unseen, Pins outputs, uint64_t ps) {
    const uint32_t changed = pins_differ(unseen->last, outputs);
    follow_clock(unseen, outputs, ps);
    follow_order(unseen, changed, ps);
    for (uint32_t pins = changed | unseen->moved; pins; pins &= pins - 1) {
        const unsigned pin = (unsigned)__builtin_ctz(pins);
        if ((changed & unseen->moved) >> pin & 1 && unseen->held_ps[pin] > HARMLESS_PS) {
            note_pulse(unseen, pin, unseen->held_ps[pin]);
        }
        unseen->held_ps[pin] = (changed >> pin & 1 ? 0 : unseen->held_ps[pin]) + ps;
    }
    unseen->moved |= changed;
    unseen->last = outputs;
}

void unseen_look(Unseen *unseen, Pins outputs) {
    unseen_add(unseen, outputs, 0);
    unseen->moved = 0;
    unseen->clock_moved = false;
}
