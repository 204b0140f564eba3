#include "chips/bc759x/checker/blink.h"

#include <string.h>

// A blink timer that is not tied to the frames can beat with them at S = 1, and seem slower.
#define BEAT_TOLERANCE 0.16
// A longer count would hide a change of rate.
#define LONGEST_COUNT (4 * SECOND)
// From this S up, a phase is too long to be missed in a few unclear frames.
#define SLOW_SPEED 8

typedef struct {
    unsigned digit;
    unsigned line;
    Time time;
    unsigned speed;
    double hz;     // what the datasheet gives for it
    Time wraps_by; // 0 once that speed has shown
} Sighting;

static void judge_rate(const Bc759xContext *context, const Sighting *seen, unsigned periods,
                       Time length) {
    const double hz = periods * (double)SECOND / (double)length;
    const double least =
        seen->hz * (1 - (seen->speed == 1 ? BEAT_TOLERANCE : BC759X_BLINK_TOLERANCE));
    const double most = seen->hz * (1 + BC759X_BLINK_TOLERANCE);
    // A change shows only at the digit's next slot.
    const double blur = (double)context->slowest_frame / (double)length;
    RuleResult *result = &context->light_results[BC759X_RULE_BLINK_RATE];
    if (hz < least * (1 - blur) || hz > most * (1 + blur)) {
        result_measure(result, 100 * hz / seen->hz);
        result_fail(result, seen->time, "%s blinks at %.3g Hz, allowed %.3g to %.3g for S = %u",
                    bc759x_led_label(context, seen->digit, seen->line).text, hz,
                    seen->hz * (1 - BC759X_BLINK_TOLERANCE), most, seen->speed);
        return;
    }
    bc759x_collect_rate(context->collector, blur < BC759X_BLINK_TOLERANCE);
    if (blur < BC759X_BLINK_TOLERANCE) {
        result_measure(result, 100 * hz / seen->hz);
        result_pass(result);
    }
}

static void see_change(const Bc759xContext *context, const Sighting *seen, Bc759xBlinkingLed *led) {
    // A design may let an LED join in only at the start of a period.
    led->before_that =
        led->changed_at + (led->counted_from ? 0 : bc759x_blink_steps(context, seen->speed));
    led->changed_at = seen->time;
    if (led->counted_from && ++led->changes % 2 == 0) {
        judge_rate(context, seen, led->changes / 2, seen->time - led->counted_from);
    }
    if (!led->counted_from ||
        (led->changes % 2 == 0 && seen->time - led->counted_from > LONGEST_COUNT)) {
        led->counted_from = seen->time;
        led->changes = 0;
    }
}

static void see_no_change(const Bc759xContext *context, const Sighting *seen,
                          Bc759xBlinkingLed *led, bool shown) {
    led->changed_at = later(led->changed_at, earlier(seen->time, seen->wraps_by));
    // The datasheet gives no duty, so either phase may take up to a period, but not both.
    const Time longest = bc759x_blink_steps(context, 2 * seen->speed) + 2 * context->slowest_frame;
    RuleResult *result = &context->light_results[BC759X_RULE_BLINK_RATE];
    if (seen->time > led->changed_at + longest) {
        result_fail(result, seen->time,
                    "%s stays %s for %s, expected to blink at %.3g Hz for S = %u",
                    bc759x_led_label(context, seen->digit, seen->line).text, shown ? "lit" : "dark",
                    format_duration(seen->time - led->changed_at).text, seen->hz, seen->speed);
    } else if (led->counted_from && seen->speed >= SLOW_SPEED &&
               seen->time > led->before_that + longest) {
        result_fail(result, seen->time,
                    "%s changes only once in %s, expected to blink at %.3g Hz for S = %u",
                    bc759x_led_label(context, seen->digit, seen->line).text,
                    format_duration(seen->time - led->before_that).text, seen->hz, seen->speed);
    } else {
        return;
    }
    led->changed_at = seen->time;
    led->counted_from = 0;
    led->changes = 0;
}

// A design that reads its registers live can change an LED in mid-slot, and then does so in frame
// after frame at S = 1. So the LED is read at one fixed point, the middle of its longest light.
static bool read_led(Bc759xBlinkingLed *led, const Bc759xSlot *slot, unsigned line, bool is_lit) {
    const Time on = slot->led_on[line];
    led->full = later(led->full, on);
    if (is_lit && on > led->probed_in * 5 / 4) {
        led->probed_in = on;
        led->probe = (slot->led_from[line] + slot->led_until[line]) / 2;
    }
    return led->probed_in && led_is_lit(on, led->probed_in) && slot->led_from[line] <= led->probe &&
           led->probe < slot->led_until[line];
}

// No change falls in the middle one of three dark frames.
static void judge_dark_phase(const Bc759xContext *context, const Sighting *seen,
                             Bc759xBlinkingLed *led, bool lit, Time on) {
    led->dark_frames = lit ? 0 : led->dark_frames + 1;
    if (led->dark_frames >= 3 && led->changes && led->last_on) {
        bc759x_check_ghost(context, seen->digit, seen->line, seen->time, led->last_on, led->full);
    }
    led->last_on = on;
}

// An LED whose blink bit is in doubt, as after the vendor's clear(), has it if it goes dark.
static uint32_t found_blinking(const Bc759xBlink *blink, const Bc759xRegisters *registers,
                               const Bc759xSlot *slot, const Bc759xView *view) {
    if (registers->most.display_off || view->faint) {
        return 0;
    }
    const uint32_t followed = blink->followed[view->digit] & (slot->missed ? ~0u : view->judged);
    return view->unsteady & (followed | (view->judged & ~view->lit));
}

void bc759x_blink_check(Bc759xBlink *blink, const Bc759xRegisters *registers,
                        const Bc759xSlot *slot, const Bc759xView *view) {
    const Bc759xContext *context = blink->context;
    const unsigned digit = view->digit;
    const int speed = bc759x_registers_speed(registers);
    const uint32_t blinking = view->blinking | found_blinking(blink, registers, slot, view);
    if (!blinking || speed <= 0 || view->time < registers->blink_settled_at) {
        blink->followed[digit] = 0;
        return;
    }
    Sighting seen = {digit, 0, view->time, (unsigned)speed, context->limits->blink_hz / (2 * speed),
                     0};
    uint32_t all_lit = 0;
    for (uint32_t lines = blinking; lines; lines &= lines - 1) {
        seen.line = (unsigned)__builtin_ctz(lines);
        seen.wraps_by = blink->wrapped == registers->wraps_by ? 0 : registers->wraps_by;
        Bc759xBlinkingLed *led = &blink->led[digit][seen.line];
        const bool followed = blink->followed[digit] >> seen.line & 1;
        if (!followed) {
            *led = (Bc759xBlinkingLed){.changed_at = view->time};
        }
        const bool lit = read_led(led, slot, seen.line, view->lit >> seen.line & 1);
        if (followed && lit != (blink->lit[digit] >> seen.line & 1)) {
            blink->wrapped = registers->wraps_by;
            see_change(context, &seen, led);
        } else {
            see_no_change(context, &seen, led, lit);
        }
        judge_dark_phase(context, &seen, led, lit, slot->led_on[seen.line]);
        all_lit |= (uint32_t)lit << seen.line;
    }
    blink->followed[digit] = blinking;
    blink->lit[digit] = all_lit;
}

void bc759x_blink_lose_sight(Bc759xBlink *blink) {
    memset(blink->followed, 0, sizeof blink->followed);
}
