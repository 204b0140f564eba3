#include "chips/bc759x/checker/slots.h"

static void schedule(Bc759xSlots *slots) {
    slots->due = TIME_NEVER;
    for (unsigned digit = 0; digit < slots->context->chip->digits; digit++) {
        slots->due = earlier(slots->due, slots->digit[digit].due);
    }
}

void bc759x_slots_restart(Bc759xSlots *slots) {
    const Bc759xContext *context = slots->context;
    const Time due = bc759x_missed_after(context, later(context->now, context->ready_at));
    for (unsigned digit = 0; digit < context->chip->digits; digit++) {
        const bool present = context->digit_pins >> BC759X_DIG_SHIFT >> digit & 1;
        slots->digit[digit] = (Bc759xDigitSlots){.due = present ? due : TIME_NEVER};
    }
    slots->partial_until = context->now + context->chip->frame / 4;
    schedule(slots);
}

void bc759x_slots_expose(Bc759xSlots *slots, const Bc759xLight *light, Time length) {
    for (uint32_t digits = light->digits; digits; digits &= digits - 1) {
        Bc759xSlot *slot = &slots->digit[__builtin_ctz(digits)].slot;
        const uint32_t from = (uint32_t)slot->digit_on;
        slot->digit_on += length;
        slot->unknown_lines |= light->segments.unknown;
        for (uint32_t lines = light->segments.high; lines; lines &= lines - 1) {
            const int line = __builtin_ctz(lines);
            slot->led_from[line] = slot->led_on[line] ? slot->led_from[line] : from;
            slot->led_until[line] = (uint32_t)slot->digit_on;
            slot->led_on[line] += length;
        }
    }
}

static void begin_slot(Bc759xSlots *slots, unsigned digit) {
    const Time now = slots->context->now;
    slots->digit[digit] = (Bc759xDigitSlots){
        .due = bc759x_next_round(slots->context, slots->context->chip->frame * 2 / 5),
        .open = true,
        .slot = {.digit = digit,
                 .start = now,
                 .number = ++slots->count,
                 .whole = now >= slots->partial_until}};
}

bool bc759x_slots_pulse(Bc759xSlots *slots, unsigned digit, Bc759xSlot *ended) {
    const Bc759xDigitSlots *line = &slots->digit[digit];
    const bool was_open = line->open;
    // Pulses are one slot unless the scan has moved on, which one stray pulse doesn't show.
    if (was_open && slots->count - line->slot.number < 2) {
        return false;
    }
    if (was_open) {
        *ended = line->slot;
    }
    begin_slot(slots, digit);
    schedule(slots);
    return was_open;
}

unsigned bc759x_slots_due_digit(const Bc759xSlots *slots) {
    unsigned digit = 0;
    while (slots->digit[digit].due != slots->due) {
        digit++;
    }
    return digit;
}

void bc759x_slots_expire(Bc759xSlots *slots, unsigned digit, bool still_on, Bc759xSlot *ended) {
    const Bc759xContext *context = slots->context;
    Bc759xDigitSlots *line = &slots->digit[digit];
    if (!line->open) {
        *ended = (Bc759xSlot){.digit = digit, .missed = true};
        line->due = bc759x_next_round(context, context->chip->frame);
    } else if (still_on) {
        *ended = line->slot;
        ended->stuck = ended->digit_on == context->now - ended->start;
        begin_slot(slots, digit);
        // After a restart of the scan a slot can follow its own last one closely.
        ended->unknown_lines = line->slot.unknown_lines = UINT32_MAX;
    } else {
        *ended = line->slot;
        line->open = false;
        line->due = later(context->now, bc759x_missed_after(context, ended->start));
    }
    schedule(slots);
}
