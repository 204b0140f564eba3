#include "chips/bc759x/checker/watch.h"

enum {
    LEAST_VISITS = 2,
    MOST_VISITS = 4,
    // Times are whole nanoseconds, so equal on-times can differ by this much. No clock is so fast.
    SAME_TIME = 4
};

static void compare(Watch *watch, unsigned index, unsigned brighter, unsigned dimmer) {
    const DigitDimming *digit = &watch->dimming.digit[index];
    const Time longer = digit->least[brighter];
    const Time shorter = digit->most[dimmer];
    if (!longer || !shorter) {
        return;
    }
    RuleResult *result = light_result(watch, RULE_DIM_STEPS);
    const Time blur = 2 * watch->stream.resolution;
    if (longer > shorter + later(blur, SAME_TIME)) {
        result_pass(result);
    } else if (blur <= SAME_TIME || longer + blur <= shorter) {
        result_fail(result, watch->now,
                    "digit %u is lit for %s at dim level %u and %s at level %u, which must be less",
                    index, format_duration(longer).text, brighter, format_duration(shorter).text,
                    dimmer);
    }
}

static void judge_average(Watch *watch, unsigned index) {
    DigitDimming *digit = &watch->dimming.digit[index];
    const unsigned level = digit->level;
    if (digit->visits >= LEAST_VISITS) {
        const Time average = digit->total / digit->visits;
        result_measure(light_result(watch, RULE_DIM_STEPS), (double)average / MICROSECOND);
        digit->least[level] = digit->least[level] ? earlier(digit->least[level], average) : average;
        digit->most[level] = later(digit->most[level], average);
        for (unsigned other = level; other-- > 0;) {
            compare(watch, index, other, level);
        }
        for (unsigned other = level + 1; other < DIM_LEVELS; other++) {
            compare(watch, index, level, other);
        }
    }
    digit->visits = 0;
    digit->total = 0;
}

static void judge_full_brightness(Watch *watch, const Visit *visit, Time on_time) {
    const Time slot = watch->scan.frame / watch->chip->digits;
    const double percent = 100.0 * (double)on_time / (double)slot;
    RuleResult *result = light_result(watch, RULE_FULL_BRIGHTNESS);
    result_measure(result, percent);
    // Half of a slot of an odd number of clocks is rounded.
    if (2 * (on_time + watch->stream.resolution + 2 * MICROSECOND) < slot) {
        result_fail(result, visit->start,
                    "digit %u is lit for %.1f%% of its slot at dim level 0, allowed 50%% or more",
                    visit->digit, percent);
    } else {
        result_pass(result);
    }
}

void dimming_measure(Watch *watch, const Visit *visit, Time on_time) {
    const unsigned level = watch->state.least.dim_level;
    if (level != watch->state.most.dim_level) {
        return;
    }
    if (level == 0 && watch->scan.frame) {
        judge_full_brightness(watch, visit, on_time);
    }
    DigitDimming *digit = &watch->dimming.digit[visit->digit];
    if (level != digit->level || digit->visits == MOST_VISITS) {
        judge_average(watch, visit->digit);
    }
    digit->level = level;
    digit->visits++;
    digit->total += on_time;
}

void dimming_finish(Watch *watch) {
    for (unsigned digit = 0; digit < watch->chip->digits; digit++) {
        judge_average(watch, digit);
    }
}
