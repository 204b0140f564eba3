#include "chips/bc759x/checker/picture.h"
#include "chips/bc759x/checker/watch.h"

enum {
    FRAMES_PER_RATE = 4
};

static void schedule(Watch *watch) {
    ScanWatch *scan = &watch->scan;
    scan->due = TIME_NEVER;
    for (unsigned digit = 0; digit < watch->chip->digits; digit++) {
        scan->due = earlier(scan->due, scan->digit[digit].due);
    }
}

static Time missed_after(const Watch *watch, Time time) {
    return time + watch->chip->frame * 3 / 2;
}

void scan_restart(Watch *watch) {
    for (unsigned digit = 0; digit < watch->chip->digits; digit++) {
        const bool present = watch->digit_pins >> BC759X_DIG_SHIFT >> digit & 1;
        const Time from = later(watch->now, watch->ready_at);
        watch->scan.digit[digit] =
            (DigitWatch){.due = present ? missed_after(watch, from) : TIME_NEVER};
    }
    watch->scan.partial_until = watch->now + watch->chip->frame / 4;
    schedule(watch);
}

static void judge_rate(Watch *watch, DigitWatch *digit) {
    const Bc759xLimits *limits = watch->limits;
    const double frames = (double)digit->run_frames * SECOND;
    const double time = (double)digit->run_time;
    const double slack = (double)watch->stream.resolution + MICROSECOND;
    RuleResult *result = light_result(watch, RULE_SCAN_RATE);
    result_measure(result, frames / time);
    if (frames < limits->least_scan_hz * (time - slack) ||
        frames > limits->most_scan_hz * (time + slack)) {
        result_fail(result, watch->now, "scan rate %.1f Hz, allowed %.1f to %.1f", frames / time,
                    limits->least_scan_hz + 0.001, limits->most_scan_hz);
    } else {
        result_pass(result);
    }
    watch->scan.frame = digit->run_time / digit->run_frames;
    watch->checker.frame = later(watch->checker.frame, watch->scan.frame);
    digit->run_time = 0;
    digit->run_frames = 0;
}

// A design may leave a dark digit out, so not every gap between two visits is a frame.
static bool gap_is_frame(const Watch *watch, const DigitWatch *digit) {
    if (!digit->has_previous || digit->previous_start < watch->state.scan_settled_at) {
        return false;
    }
    const bool full_round = digit->number - digit->previous_number == watch->chip->digits &&
                            watch->scan.paused_at <= digit->previous_start;
    return full_round || digit->visit.start < missed_after(watch, digit->previous_start) ||
           picture_needs_light(watch, digit->visit.digit, digit->previous_start);
}

static void end_visit(Watch *watch, DigitWatch *digit) {
    if (gap_is_frame(watch, digit)) {
        digit->run_time += digit->visit.start - digit->previous_start;
        if (++digit->run_frames == FRAMES_PER_RATE) {
            judge_rate(watch, digit);
        }
    } else {
        digit->run_time = 0;
        digit->run_frames = 0;
    }
    const bool whole = digit->visit.start >= watch->scan.partial_until;
    digit->has_previous = whole;
    digit->previous_start = digit->visit.start;
    digit->previous_number = digit->number;
    digit->visiting = false;
    digit->empty_run = 0;
    digit->due = later(watch->now, missed_after(watch, digit->visit.start));
    if (whole) {
        picture_judge(watch, &digit->visit);
    }
}

static void begin_visit(Watch *watch, unsigned index) {
    ScanWatch *scan = &watch->scan;
    DigitWatch *digit = &scan->digit[index];
    // Pulses are one visit unless the scan has moved on, which one stray pulse doesn't show.
    if (digit->visiting && scan->visits - digit->number < 2) {
        return;
    }
    if (digit->visiting) {
        end_visit(watch, digit);
    }
    digit->visiting = true;
    digit->visit = (Visit){.digit = index, .start = watch->now};
    digit->number = ++scan->visits;
    digit->due = watch->now + watch->chip->frame * 2 / 5;
    schedule(watch);
}

static void judge_overlap(Watch *watch, Time length) {
    const uint32_t digits = watch->scan.digits;
    const uint32_t others = digits & (digits - 1);
    if (!others) {
        if (watch->digit_pins & (watch->digit_pins - 1) && watch->scan.visits > 1) {
            result_pass(light_result(watch, RULE_ONE_DIGIT));
        }
    } else if (length > watch->stream.resolution) {
        result_fail(light_result(watch, RULE_ONE_DIGIT), watch->scan.since,
                    "dig[%d] and dig[%d] are low together for %s, allowed never",
                    __builtin_ctz(digits), __builtin_ctz(others), format_duration(length).text);
        quarantine_note_overlap(watch);
    }
}

static bool is_judging(const Watch *watch) {
    return watch->powered && !watch->quarantine.muted;
}

static void expose(Watch *watch) {
    ScanWatch *scan = &watch->scan;
    const Time length = watch->now - scan->since;
    if (length && scan->digits && is_judging(watch)) {
        judge_overlap(watch, length);
        for (uint32_t digits = scan->digits; digits; digits &= digits - 1) {
            Visit *visit = &scan->digit[__builtin_ctz(digits)].visit;
            visit->digit_on += length;
            visit->unknown_lines |= scan->lines.unknown;
            for (uint32_t lines = scan->lines.high; lines; lines &= lines - 1) {
                visit->led_on[__builtin_ctz(lines)] += length;
            }
        }
    }
    scan->since = watch->now;
}

void scan_light(Watch *watch, uint32_t digits, Lines lines, uint32_t line) {
    ScanWatch *scan = &watch->scan;
    const bool differs = digits != scan->digits || (digits && lines.high != scan->lines.high);
    if (!differs && (!digits || lines.unknown == scan->lines.unknown)) {
        return;
    }
    expose(watch);
    if (digits && !scan->digits && watch->now - scan->last_dark_at > watch->chip->frame / 2) {
        scan->paused_at = watch->now;
    }
    for (uint32_t lit = digits & ~scan->digits; lit && is_judging(watch); lit &= lit - 1) {
        scan->last_lit_at = watch->now;
        begin_visit(watch, (unsigned)__builtin_ctz(lit));
    }
    scan->last_dark_at = watch->now;
    scan->digits = digits;
    scan->lines = lines;
    if (differs) {
        watch_emit(watch, &(Event){.kind = EVENT_LIGHT,
                                   .start = watch->now,
                                   .time = watch->now,
                                   .value = lines.high,
                                   .digits = digits,
                                   .line = line});
    }
}

static void miss_visit(Watch *watch, unsigned index) {
    DigitWatch *digit = &watch->scan.digit[index];
    digit->due = watch->now + watch->chip->frame;
    if (is_judging(watch) && !host_in_doubt(&watch->host)) {
        // One frame without a visit can be a change of order, or a blink. Two are a dark digit.
        const Time dark_for = watch->chip->frame * 5 / 2;
        picture_judge_dark(watch, index, watch->now - earlier(watch->now, dark_for),
                           ++digit->empty_run > 1);
    }
}

void scan_expire(Watch *watch) {
    ScanWatch *scan = &watch->scan;
    for (unsigned index = 0; index < watch->chip->digits; index++) {
        DigitWatch *digit = &scan->digit[index];
        if (digit->due > watch->now) {
            continue;
        }
        if (!digit->visiting) {
            miss_visit(watch, index);
            continue;
        }
        const bool still_on = scan->digits >> index & 1;
        if (still_on) {
            expose(watch);
            if (digit->visit.digit_on == watch->now - digit->visit.start) {
                result_fail(light_result(watch, RULE_SCAN_RATE), watch->now,
                            "dig[%u] stays low for over %s, where a slot is %s", index,
                            format_duration(digit->visit.digit_on).text,
                            format_duration(watch->chip->frame / watch->chip->digits).text);
            }
            // After a restart of the scan a slot can follow its own last one closely.
            digit->visit.unknown_lines = UINT32_MAX;
        }
        end_visit(watch, digit);
        if (still_on) {
            begin_visit(watch, index);
            digit->visit.unknown_lines = UINT32_MAX;
        }
    }
    schedule(watch);
}

void scan_finish(Watch *watch) {
    expose(watch);
    // A short capture has no long run of frames.
    if (watch->checker.frame) {
        return;
    }
    for (unsigned digit = 0; digit < watch->chip->digits; digit++) {
        if (watch->scan.digit[digit].run_frames) {
            judge_rate(watch, &watch->scan.digit[digit]);
        }
    }
}
