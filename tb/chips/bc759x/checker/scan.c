#include "chips/bc759x/checker/scan.h"

#include <string.h>

enum {
    FRAMES_PER_RATE = 4
};

// On-times that differ by more are not jitter.
#define CUT_SHORT (50 * MICROSECOND)

void bc759x_scan_restart(Bc759xScan *scan, bool distrust) {
    memset(scan->digit, 0, sizeof scan->digit);
    if (distrust) {
        scan->frame = 0;
    }
}

void bc759x_scan_note_digits(Bc759xScan *scan, uint32_t before, uint32_t digits) {
    const Bc759xContext *context = scan->context;
    if (digits && !before && context->now - scan->last_dark_at > context->chip->frame / 2) {
        scan->paused_at = context->now;
    }
    scan->last_dark_at = context->now;
}

bool bc759x_scan_check_digits(Bc759xScan *scan, uint32_t digits, Time since, uint64_t slots) {
    const Bc759xContext *context = scan->context;
    RuleResult *result = &context->light_results[BC759X_RULE_ONE_DIGIT];
    const Time length = context->now - since;
    const uint32_t others = digits & (digits - 1);
    if (!others) {
        if (context->digit_pins & (context->digit_pins - 1) && slots > 1) {
            result_pass(result);
        }
    } else if (length > stream_slack(&context->stream)) {
        result_fail(result, since, "dig[%d] and dig[%d] are low together for %s, allowed never",
                    __builtin_ctz(digits), __builtin_ctz(others), format_duration(length).text);
        return false;
    }
    return true;
}

static void judge_rate(Bc759xScan *scan, Bc759xDigitRate *digit) {
    const Bc759xContext *context = scan->context;
    const Bc759xLimits *limits = context->limits;
    const double frames = (double)digit->run_frames * SECOND;
    const double time = (double)digit->run_time;
    const double slack = (double)stream_slack(&context->stream) + MICROSECOND;
    RuleResult *result = &context->light_results[BC759X_RULE_SCAN_RATE];
    result_measure(result, frames / time);
    if (frames < limits->least_scan_hz * (time - slack) ||
        frames > limits->most_scan_hz * (time + slack)) {
        result_fail(result, context->now, "scan rate %.1f Hz, allowed %.1f to %.1f", frames / time,
                    limits->least_scan_hz + 0.001, limits->most_scan_hz);
    } else {
        result_pass(result);
    }
    scan->frame = digit->run_time / digit->run_frames;
    scan->total_time += digit->run_time;
    scan->total_frames += digit->run_frames;
    digit->run_time = 0;
    digit->run_frames = 0;
}

// A capture can lose such pulses, to the spike filter or between two samples.
static bool is_narrow(const Bc759xScan *scan, const Bc759xSlot *slot) {
    const StreamInfo *stream = &scan->context->stream;
    return stream->sample_period && slot->digit_on <= stream_slack(stream);
}

// A design may leave a dark digit out, for a frame or for part of a slot. So not every gap between
// two slots is a frame.
static bool gap_is_frame(const Bc759xScan *scan, const Bc759xRegisters *registers,
                         const Bc759xSlot *slot) {
    const Bc759xDigitRate *digit = &scan->digit[slot->digit];
    if (!digit->has_previous || digit->previous_start < registers->scan_settled_at ||
        is_narrow(scan, slot)) {
        return false;
    }
    const Time change =
        later(slot->digit_on, digit->previous_on) - earlier(slot->digit_on, digit->previous_on);
    const bool full_round = slot->number - digit->previous_number == scan->context->chip->digits &&
                            scan->paused_at <= digit->previous_start;
    if (change <= CUT_SHORT + stream_slack(&scan->context->stream) &&
        (full_round || slot->start < bc759x_missed_after(scan->context, digit->previous_start))) {
        return true;
    }
    return !registers->most.display_off &&
           bc759x_registers_expect(registers, slot->digit, digit->previous_start).steady;
}

bool bc759x_scan_is_early(const Bc759xScan *scan, const Bc759xSlot *slot) {
    const Bc759xDigitRate *digit = &scan->digit[slot->digit];
    return digit->previous_start &&
           slot->start - digit->previous_start < scan->context->chip->frame * 4 / 5;
}

void bc759x_scan_check_slot(Bc759xScan *scan, const Bc759xRegisters *registers,
                            const Bc759xSlot *slot) {
    const Bc759xContext *context = scan->context;
    Bc759xDigitRate *digit = &scan->digit[slot->digit];
    if (slot->stuck) {
        result_fail(&context->light_results[BC759X_RULE_SCAN_RATE], context->now,
                    "dig[%u] stays low for over %s, where a slot is %s", slot->digit,
                    format_duration(slot->digit_on).text,
                    format_duration(context->chip->frame / context->chip->digits).text);
    }
    if (gap_is_frame(scan, registers, slot)) {
        digit->run_time += slot->start - digit->previous_start;
        if (++digit->run_frames == FRAMES_PER_RATE) {
            judge_rate(scan, digit);
        }
    } else {
        digit->run_time = 0;
        digit->run_frames = 0;
    }
    digit->has_previous = slot->whole && !is_narrow(scan, slot);
    digit->previous_on = slot->digit_on;
    digit->previous_start = slot->start;
    digit->previous_number = slot->number;
}

void bc759x_scan_finish(Bc759xScan *scan) {
    // A short capture has no long run of frames.
    if (scan->total_frames) {
        return;
    }
    for (unsigned digit = 0; digit < scan->context->chip->digits; digit++) {
        if (scan->digit[digit].run_frames) {
            judge_rate(scan, &scan->digit[digit]);
        }
    }
}
