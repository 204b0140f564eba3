#include "chips/bc759x/checker/blink.h"

#include <string.h>

#define TOLERANCE 0.05
// A blink timer that is not tied to the frames can beat with them at S = 1, and seem slower.
#define BEAT_TOLERANCE 0.16
// A longer count would hide a change of rate.
#define LONGEST_COUNT (4 * SECOND)

typedef struct {
    unsigned digit;
    unsigned line;
    Time time;
    unsigned speed;
    double hz;         // what the datasheet gives for it
    Time speed_set_at; // 0 once that speed has shown
} Sighting;

static Label led_label(const Bc759xContext *context, const Sighting *seen) {
    return format_label("bit %u of register %02X", seen->line % 8,
                        seen->line / 8 * context->chip->digits + seen->digit);
}

static void judge_rate(const Bc759xContext *context, const Sighting *seen, unsigned periods,
                       Time length) {
    const double hz = periods * (double)SECOND / (double)length;
    const double least = seen->hz * (1 - (seen->speed == 1 ? BEAT_TOLERANCE : TOLERANCE));
    const double most = seen->hz * (1 + TOLERANCE);
    // A change shows only at the digit's next slot.
    const double blur = (double)context->slowest_frame / (double)length;
    RuleResult *result = &context->light_results[BC759X_RULE_BLINK_RATE];
    if (hz < least * (1 - blur) || hz > most * (1 + blur)) {
        result_measure(result, 100 * hz / seen->hz);
        result_fail(result, seen->time, "%s blinks at %.3g Hz, allowed %.3g to %.3g for S = %u",
                    led_label(context, seen).text, hz, seen->hz * (1 - TOLERANCE), most,
                    seen->speed);
        return;
    }
    bc759x_collect_rate(context->collector, blur < TOLERANCE);
    if (blur < TOLERANCE) {
        result_measure(result, 100 * hz / seen->hz);
        result_pass(result);
    }
}

static void see_change(const Bc759xContext *context, const Sighting *seen, Bc759xBlinkingLed *led) {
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
    // After BLINK_SPEED an 8-bit counter may have to wrap before the new speed holds.
    if (seen->speed_set_at) {
        const Time wrap =
            (Time)(257 * (double)SECOND / context->limits->blink_hz / (1 - TOLERANCE));
        led->changed_at = later(led->changed_at, earlier(seen->time, seen->speed_set_at + wrap));
    }
    // The datasheet gives no duty, so either phase may take up to a period.
    const Time period = (Time)((double)SECOND / seen->hz / (1 - TOLERANCE));
    if (seen->time > led->changed_at + period + 2 * context->slowest_frame) {
        result_fail(&context->light_results[BC759X_RULE_BLINK_RATE], seen->time,
                    "%s stays %s for %s, expected to blink at %.3g Hz for S = %u",
                    led_label(context, seen).text, shown ? "lit" : "dark",
                    format_duration(seen->time - led->changed_at).text, seen->hz, seen->speed);
        *led = (Bc759xBlinkingLed){.changed_at = seen->time};
    }
}

void bc759x_blink_check(Bc759xBlink *blink, const Bc759xRegisters *registers,
                        const Bc759xView *view) {
    const Bc759xContext *context = blink->context;
    const unsigned digit = view->digit;
    const unsigned speed = registers->least.blink_speed;
    if (!view->blinking || !speed || speed != registers->most.blink_speed ||
        view->time < registers->blink_settled_at) {
        blink->followed[digit] = 0;
        return;
    }
    Sighting seen = {digit, 0, view->time, speed, context->limits->blink_hz / (2 * speed), 0};
    for (uint32_t lines = view->blinking; lines; lines &= lines - 1) {
        seen.line = (unsigned)__builtin_ctz(lines);
        seen.speed_set_at =
            blink->speed_shown == registers->speed_set_at ? 0 : registers->speed_set_at;
        Bc759xBlinkingLed *led = &blink->led[digit][seen.line];
        if (!(blink->followed[digit] >> seen.line & 1)) {
            *led = (Bc759xBlinkingLed){.changed_at = view->time};
        } else if ((view->lit ^ blink->lit[digit]) >> seen.line & 1) {
            blink->speed_shown = registers->speed_set_at;
            see_change(context, &seen, led);
        } else {
            see_no_change(context, &seen, led, view->lit >> seen.line & 1);
        }
    }
    blink->followed[digit] = view->blinking;
    blink->lit[digit] = view->lit;
}

void bc759x_blink_lose_sight(Bc759xBlink *blink) {
    memset(blink->followed, 0, sizeof blink->followed);
}
