#include "chips/bc759x/checker/dead_leds.h"

enum {
    // A spike hides a frame or two, which no blink can hide in.
    MOST_BLIND_FRAMES = 3
};

static uint32_t lines_to_follow(const Bc759xRegisters *registers, const Bc759xView *view) {
    const int speed = bc759x_registers_speed(registers);
    if (speed == 0 || view->time < registers->blink_settled_at) {
        return 0;
    }
    // The blink-rate rule has those whose rate is known.
    return speed > 0 ? view->unsteady & ~view->blinking : view->unsteady;
}

static void judge_dark(Bc759xDeadLeds *leds, const Bc759xRegisters *registers,
                       const Bc759xView *view, unsigned line) {
    const Bc759xContext *context = leds->context;
    Time *lit_at = &leds->digit[view->digit].lit_at[line];
    if (view->time - *lit_at > leds->longest_dark) {
        const Bc759xCause *cause =
            &registers->history[line / 8 * context->chip->digits + view->digit].cause;
        result_fail(&context->light_results[BC759X_RULE_PICTURE], view->time,
                    "%s stays dark for %s, longer than any blink; expected lit %s",
                    bc759x_led_label(context, view->digit, line).text,
                    format_duration(view->time - *lit_at).text, bc759x_cause_words(cause).text);
        *lit_at = view->time;
    }
}

void bc759x_dead_leds_check(Bc759xDeadLeds *leds, const Bc759xRegisters *registers,
                            const Bc759xView *view) {
    Bc759xDigitLife *digit = &leds->digit[view->digit];
    const uint32_t wanted = lines_to_follow(registers, view);
    digit->blind_frames = wanted & ~view->judged ? digit->blind_frames + 1 : 0;
    digit->followed &= digit->blind_frames > MOST_BLIND_FRAMES ? wanted & view->judged : wanted;
    const uint32_t seen = wanted & view->judged;
    if (!seen) {
        return;
    }
    // A counter's whole range, and a period more where BLINK_SPEED may have made it wrap.
    const int speed = bc759x_registers_speed(registers);
    leds->longest_dark =
        bc759x_blink_steps(leds->context, 257 + (speed > 0 ? 2 * (unsigned)speed : 0));
    const uint32_t dark = seen & ~(view->lit | view->faint);
    for (uint32_t lines = seen; lines; lines &= lines - 1) {
        const unsigned line = (unsigned)__builtin_ctz(lines);
        if ((dark & digit->followed) >> line & 1) {
            judge_dark(leds, registers, view, line);
        } else {
            digit->lit_at[line] = view->time;
        }
    }
    digit->suspect |= dark & digit->followed;
    digit->was_lit = (digit->was_lit & digit->followed) | (seen & ~dark);
    digit->was_dark = (digit->was_dark & digit->followed) | dark;
    digit->blinks |= digit->was_lit & digit->was_dark;
    digit->followed |= seen;
}

void bc759x_dead_leds_lose_sight(Bc759xDeadLeds *leds) {
    for (unsigned digit = 0; digit < MAX_DIGIT_LINES; digit++) {
        leds->digit[digit].followed = 0;
    }
}

void bc759x_dead_leds_finish(const Bc759xDeadLeds *leds) {
    RuleResult *result = &leds->context->results[BC759X_RULE_PICTURE];
    unsigned count = 0;
    Label first = {{0}};
    for (unsigned digit = MAX_DIGIT_LINES; digit-- > 0;) {
        const uint32_t lines = leds->digit[digit].suspect & ~leds->digit[digit].blinks;
        if (lines) {
            count += (unsigned)__builtin_popcount(lines);
            first = bc759x_led_label(leds->context, digit, (unsigned)__builtin_ctz(lines));
        }
    }
    if (count && !result->failures) {
        result->checks = 0;
        result_skip(result, "%s is set but dark: it is dead, or blinks", first.text);
        result_warn(result,
                    "dark LEDs were not judged: %u that should be lit stayed dark, %s first. A "
                    "blink can last %.1f s, so capture 3 s or more with the display unchanged",
                    count, first.text, (double)leds->longest_dark / SECOND);
    }
}
