#include "chips/bc759x/checker/dimming.h"

enum {
    LEAST_SLOTS = 2,
    MOST_SLOTS = 4,
    // Times are whole nanoseconds, so equal on-times can differ by this much. No clock is so fast.
    SAME_TIME = 4
};

static void compare(Bc759xDimming *dimming, unsigned index, unsigned brighter, unsigned dimmer) {
    const Bc759xContext *context = dimming->context;
    const Bc759xDigitDimming *digit = &dimming->digit[index];
    const Time longer = digit->least[brighter];
    const Time shorter = digit->most[dimmer];
    if (!longer || !shorter) {
        return;
    }
    RuleResult *result = &context->light_results[BC759X_RULE_DIM_STEPS];
    const Time blur = 2 * stream_slack(&context->stream);
    if (longer > shorter + later(blur, SAME_TIME)) {
        result_pass(result);
    } else if (blur <= SAME_TIME || longer + blur <= shorter) {
        result_fail(result, context->now,
                    "digit %u is lit for %s at dim level %u and %s at level %u, which must be less",
                    index, format_duration(longer).text, brighter, format_duration(shorter).text,
                    dimmer);
    }
}

static void judge_average(Bc759xDimming *dimming, unsigned index) {
    Bc759xDigitDimming *digit = &dimming->digit[index];
    const unsigned level = digit->level;
    if (digit->slots >= LEAST_SLOTS) {
        const Time average = digit->total / digit->slots;
        result_measure(&dimming->context->light_results[BC759X_RULE_DIM_STEPS],
                       (double)average / MICROSECOND);
        digit->least[level] = digit->least[level] ? earlier(digit->least[level], average) : average;
        digit->most[level] = later(digit->most[level], average);
        for (unsigned other = level; other-- > 0;) {
            compare(dimming, index, other, level);
        }
        for (unsigned other = level + 1; other < BC759X_DIM_LEVELS; other++) {
            compare(dimming, index, level, other);
        }
    }
    digit->slots = 0;
    digit->total = 0;
}

static void judge_full_brightness(const Bc759xContext *context, const Bc759xView *view,
                                  Time frame) {
    const Time slot = frame / context->chip->digits;
    const double percent = 100.0 * (double)view->on_time / (double)slot;
    RuleResult *result = &context->light_results[BC759X_RULE_FULL_BRIGHTNESS];
    result_measure(result, percent);
    // Half of a slot of an odd number of clocks is rounded.
    if (2 * (view->on_time + stream_slack(&context->stream) + 2 * MICROSECOND) < slot) {
        result_fail(result, view->time,
                    "digit %u is lit for %.1f%% of its slot at dim level 0, allowed 50%% or more",
                    view->digit, percent);
    } else {
        result_pass(result);
    }
}

void bc759x_dimming_check(Bc759xDimming *dimming, const Bc759xRegisters *registers,
                          const Bc759xView *view, Time frame) {
    const unsigned level = registers->least.dim_level;
    if (!view->on_time || level != registers->most.dim_level) {
        return;
    }
    if (level == 0 && frame) {
        judge_full_brightness(dimming->context, view, frame);
    }
    Bc759xDigitDimming *digit = &dimming->digit[view->digit];
    if (level != digit->level || digit->slots == MOST_SLOTS) {
        judge_average(dimming, view->digit);
    }
    digit->level = level;
    digit->slots++;
    digit->total += view->on_time;
}

void bc759x_dimming_finish(Bc759xDimming *dimming) {
    for (unsigned digit = 0; digit < dimming->context->chip->digits; digit++) {
        judge_average(dimming, digit);
    }
}
