#include "chips/bc759x/checker/display.h"

void bc759x_display_open(Bc759xDisplay *display, const Bc759xContext *context,
                         const Bc759xRegisters *registers, const Bc759xMatrix *matrix) {
    display->context = context;
    display->registers = registers;
    display->matrix = matrix;
    display->slots.context = context;
    display->scan.context = context;
    display->picture.context = context;
    display->dimming.context = context;
    display->blink.context = context;
    display->dead_leds.context = context;
    display->deadline.context = context;
    display->quarantine.context = context;
}

static void restart(Bc759xDisplay *display, bool distrust) {
    bc759x_slots_restart(&display->slots);
    bc759x_scan_restart(&display->scan, distrust);
    bc759x_picture_restart(&display->picture);
    bc759x_blink_lose_sight(&display->blink);
    bc759x_dead_leds_lose_sight(&display->dead_leds);
    bc759x_deadline_cancel(&display->deadline);
}

void bc759x_display_start(Bc759xDisplay *display) {
    display->powered = true;
    restart(display, false);
    bc759x_quarantine_start(&display->quarantine);
}

void bc759x_display_stop(Bc759xDisplay *display) {
    display->powered = false;
}

static bool is_judging(const Bc759xDisplay *display) {
    return display->powered && !display->quarantine.muted;
}

static void check_slot(Bc759xDisplay *display, const Bc759xSlot *slot) {
    const Bc759xRegisters *registers = display->registers;
    if (!slot->missed) {
        // Where the key scan doesn't show, its pulse through a held key passes for one more slot.
        if (display->context->dig_is_net && !display->context->stream.has_keys &&
            !display->matrix->shows_scan && bc759x_scan_is_early(&display->scan, slot)) {
            bc759x_display_note_key(display);
            return;
        }
        bc759x_scan_check_slot(&display->scan, registers, slot);
    }
    const Bc759xView view = bc759x_picture_check(&display->picture, registers, slot);
    bc759x_dimming_check(&display->dimming, registers, &view, display->scan.frame);
    if (!view.unclear) {
        bc759x_blink_check(&display->blink, registers, slot, &view);
        bc759x_dead_leds_check(&display->dead_leds, registers, &view);
        bc759x_deadline_observe(&display->deadline, &view);
        bc759x_collect_slot(display->context->collector, view.digit, view.time, view.judged,
                            view.lit, view.on_time);
    }
}

static void expose(Bc759xDisplay *display) {
    const Time length = display->context->now - display->since;
    if (length && display->light.digits && is_judging(display)) {
        if (!bc759x_scan_check_digits(&display->scan, display->light.digits, display->since,
                                      display->slots.count)) {
            bc759x_quarantine_note_overlap(
                &display->quarantine, bc759x_matrix_explains(display->matrix, &display->light));
        }
        bc759x_slots_expose(&display->slots, &display->light, length);
    }
    display->since = display->context->now;
}

void bc759x_display_light(Bc759xDisplay *display, Bc759xLight light, uint32_t line) {
    const Time now = display->context->now;
    const Bc759xLight before = display->light;
    const bool differs = light.digits != before.digits ||
                         (light.digits && light.segments.high != before.segments.high);
    if (!differs && (!light.digits || light.segments.unknown == before.segments.unknown)) {
        return;
    }
    expose(display);
    bc759x_scan_note_digits(&display->scan, before.digits, light.digits);
    // A key can pull a digit line low, but only a scan moves the segment lines too.
    if (light.digits & ~before.digits &&
        (is_judging(display) || light.segments.high != display->last_segments)) {
        display->last_lit_at = now;
        display->last_segments = light.segments.high;
    }
    for (uint32_t lit = light.digits & ~before.digits; lit && is_judging(display); lit &= lit - 1) {
        Bc759xSlot ended;
        if (bc759x_slots_pulse(&display->slots, (unsigned)__builtin_ctz(lit), &ended)) {
            check_slot(display, &ended);
        }
    }
    display->light = light;
    if (differs) {
        bc759x_emit(display->context, &(Event){.kind = EVENT_LIGHT,
                                               .start = now,
                                               .time = now,
                                               .value = light.segments.high,
                                               .digits = light.digits,
                                               .line = line});
    }
}

void bc759x_display_note_key(Bc759xDisplay *display) {
    if (!display->context->dig_is_net) {
        return;
    }
    if (!display->quarantine.muted) {
        display->dimming = (Bc759xDimming){.context = display->context};
        restart(display, true);
    }
    bc759x_quarantine_mute(&display->quarantine);
}

void bc759x_display_expire_slot(Bc759xDisplay *display, bool may_sleep) {
    const unsigned digit = bc759x_slots_due_digit(&display->slots);
    const bool still_on = display->light.digits >> digit & 1;
    if (still_on && display->slots.digit[digit].open) {
        expose(display);
    }
    Bc759xSlot ended;
    bc759x_slots_expire(&display->slots, digit, still_on, &ended);
    if (is_judging(display) && !(ended.missed && may_sleep)) {
        check_slot(display, &ended);
    }
}

static bool suspects_key(const Bc759xDisplay *display, KeySet closed, bool last) {
    return display->context->stream.has_keys
               ? keys_any(closed)
               : bc759x_quarantine_suspects_key(&display->quarantine, display->matrix->shows_scan,
                                                last);
}

void bc759x_display_expire_quarantine(Bc759xDisplay *display, KeySet closed) {
    if (suspects_key(display, closed, false)) {
        bc759x_display_note_key(display);
        return;
    }
    if (display->quarantine.muted) {
        restart(display, false);
    }
    bc759x_quarantine_release(&display->quarantine);
}

void bc759x_display_finish(Bc759xDisplay *display, KeySet closed, bool mid_run) {
    if (display->powered) {
        expose(display);
        bc759x_scan_finish(&display->scan);
    }
    bc759x_dimming_finish(&display->dimming);
    if (suspects_key(display, closed, true)) {
        bc759x_display_note_key(display);
    }
    // Once for each period that is held.
    bc759x_quarantine_release(&display->quarantine);
    bc759x_quarantine_release(&display->quarantine);
    bc759x_deadline_finish(&display->deadline);
    if (mid_run) {
        bc759x_dead_leds_finish(&display->dead_leds);
    }
}
