#include "chips/bc759x/checker/watch.h"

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
    double hz; // what the datasheet gives for it
} Sighting;

static Label led_label(const Watch *watch, const Sighting *seen) {
    return format_label("bit %u of register %02X", seen->line % 8,
                        seen->line / 8 * watch->chip->digits + seen->digit);
}

static void judge_rate(Watch *watch, const Sighting *seen, unsigned periods, Time length) {
    const double hz = periods * (double)SECOND / (double)length;
    const double least = seen->hz * (1 - (seen->speed == 1 ? BEAT_TOLERANCE : TOLERANCE));
    const double most = seen->hz * (1 + TOLERANCE);
    // A change shows only at the digit's next visit.
    const double blur = (double)watch->slowest_frame / (double)length;
    RuleResult *result = light_result(watch, RULE_BLINK_RATE);
    if (hz < least * (1 - blur) || hz > most * (1 + blur)) {
        result_measure(result, 100 * hz / seen->hz);
        result_fail(result, seen->time, "%s blinks at %.3g Hz, allowed %.3g to %.3g for S = %u",
                    led_label(watch, seen).text, hz, seen->hz * (1 - TOLERANCE), most, seen->speed);
    } else if (blur < TOLERANCE) {
        result_measure(result, 100 * hz / seen->hz);
        result_pass(result);
    }
}

static void see_change(Watch *watch, const Sighting *seen, BlinkingLed *led) {
    watch->state.speed_changed_at = 0;
    led->changed_at = seen->time;
    if (led->counted_from && ++led->changes % 2 == 0) {
        judge_rate(watch, seen, led->changes / 2, seen->time - led->counted_from);
    }
    if (!led->counted_from ||
        (led->changes % 2 == 0 && seen->time - led->counted_from > LONGEST_COUNT)) {
        led->counted_from = seen->time;
        led->changes = 0;
    }
}

static void see_no_change(Watch *watch, const Sighting *seen, BlinkingLed *led, bool shown) {
    // After BLINK_SPEED an 8-bit counter may have to wrap before the new speed holds.
    if (watch->state.speed_changed_at) {
        const Time wrap = (Time)(257 * (double)SECOND / watch->limits->blink_hz / (1 - TOLERANCE));
        led->changed_at =
            later(led->changed_at, earlier(seen->time, watch->state.speed_changed_at + wrap));
    }
    // The datasheet gives no duty, so either phase may take up to a period.
    const Time period = (Time)((double)SECOND / seen->hz / (1 - TOLERANCE));
    if (seen->time > led->changed_at + period + 2 * watch->slowest_frame) {
        result_fail(light_result(watch, RULE_BLINK_RATE), seen->time,
                    "%s stays %s for %s, expected to blink at %.3g Hz for S = %u",
                    led_label(watch, seen).text, shown ? "lit" : "dark",
                    format_duration(seen->time - led->changed_at).text, seen->hz, seen->speed);
        *led = (BlinkingLed){.changed_at = seen->time};
    }
}

void blink_observe(Watch *watch, unsigned digit, Time time, uint32_t blinking, uint32_t shown) {
    BlinkWatch *blink = &watch->blink;
    const ChipState *state = &watch->state;
    const unsigned speed = state->least.blink_speed;
    if (!blinking || !speed || speed != state->most.blink_speed || time < state->blink_settled_at) {
        blink_lose_sight(watch, digit);
        return;
    }
    Sighting seen = {digit, 0, time, speed, watch->limits->blink_hz / (2 * speed)};
    for (uint32_t lines = blinking; lines; lines &= lines - 1) {
        seen.line = (unsigned)__builtin_ctz(lines);
        BlinkingLed *led = &blink->led[digit][seen.line];
        if (!(blink->followed[digit] >> seen.line & 1)) {
            *led = (BlinkingLed){.changed_at = time};
        } else if ((shown ^ blink->shown[digit]) >> seen.line & 1) {
            see_change(watch, &seen, led);
        } else {
            see_no_change(watch, &seen, led, shown >> seen.line & 1);
        }
    }
    blink->followed[digit] = blinking;
    blink->shown[digit] = shown;
}

void blink_lose_sight(Watch *watch, unsigned digit) {
    watch->blink.followed[digit] = 0;
}
