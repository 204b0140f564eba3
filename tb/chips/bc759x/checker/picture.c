#include "chips/bc759x/checker/picture.h"

#include <string.h>

#define NO_LIGHT "no LED lit: the display may be off, or too dim to sample"

void bc759x_picture_restart(Bc759xPicture *picture) {
    memset(picture->missed, 0, sizeof picture->missed);
    picture->first_slot_at = TIME_NEVER;
    memset(picture->scanned_at, 0, sizeof picture->scanned_at);
    picture->lit_at = 0;
}

// The rule that a wrong register breaks: its cause's own, unless the wrong bits don't fit that.
static Bc759xRule broken_rule(const Bc759xPicture *picture, const Bc759xRegister *history,
                              const Bc759xCause *cause, uint8_t wrong, Time time) {
    const Bc759xContext *context = picture->context;
    const bool is_own = cause == &history->cause;
    const bool is_all_of_it = is_own && wrong == history->at_stake;
    bool fits = is_own || time < cause->time + 3 * context->settling_time;
    if (cause->rule == BC759X_RULE_POWER_UP_QUIET) {
        fits = is_all_of_it;
    } else if (cause->rule == BC759X_RULE_POWER_UP_READY) {
        fits = is_all_of_it && picture->first_slot_at > cause->time;
    }
    return fits ? cause->rule : BC759X_RULE_PICTURE;
}

static void fail_register(Bc759xPicture *picture, const Bc759xRegisters *registers,
                          unsigned address, uint8_t value, uint8_t wrong, Time time) {
    const Bc759xRegister *history = &registers->history[address];
    Bc759xShown *shown = &picture->shown[address];
    // A register that was right has been spoilt by a later command.
    const Bc759xCause *cause =
        shown->seen_right == history->version ? &registers->latest : &history->cause;
    if (shown->seen_wrong != history->version) {
        shown->seen_wrong = history->version;
        shown->broken = broken_rule(picture, history, cause, wrong, time);
    }
    result_fail(&picture->context->light_results[shown->broken], time,
                "register %02X shows %02X, expected %02X %s%s", address, value, value ^ wrong,
                bc759x_cause_words(cause).text,
                registers->least.display_off ? ", with the display off" : "");
}

static void pass_register(Bc759xPicture *picture, const Bc759xRegister *history, unsigned address,
                          Time time) {
    RuleResult *results = picture->context->light_results;
    result_pass(&results[BC759X_RULE_PICTURE]);
    if (picture->shown[address].seen_right != history->version && time >= history->proof_from) {
        picture->shown[address].seen_right = history->version;
        if (history->cause.rule != BC759X_RULE_PICTURE) {
            result_pass(&results[history->cause.rule]);
        }
    }
}

static void judge_registers(Bc759xPicture *picture, const Bc759xRegisters *registers,
                            const Bc759xSlot *slot, const Bc759xExpected *expected, uint32_t lit) {
    const uint32_t wrong = (lit & ~expected->possible) | (expected->steady & ~lit);
    for (unsigned address = slot->digit, shift = 0; address < registers->least.count;
         address += picture->context->chip->digits, shift += 8) {
        const uint8_t judged = (uint8_t)(expected->settled >> shift);
        const uint8_t value = (uint8_t)(lit >> shift);
        if (wrong >> shift & judged) {
            fail_register(picture, registers, address, value, wrong >> shift & judged, slot->start);
            continue;
        }
        // It is right if all that is known of it shows. Darkness that no command asked for proves
        // nothing, unless the digit was at least scanned.
        const Bc759xRegister *history = &registers->history[address];
        const uint8_t known = judged & ~((expected->set ^ expected->possible) >> shift);
        if (known && !((value ^ expected->set >> shift) & known) &&
            (slot->digit_on ||
             (history->cause.is_command &&
              bc759x_has_pins(picture->context, picture->context->segment_pins)))) {
            pass_register(picture, history, address, slot->start);
        }
    }
}

void bc759x_check_ghost(const Bc759xContext *context, unsigned digit, unsigned line, Time time,
                        Time ghost, Time lit_time) {
    const Time slack = stream_slack(&context->stream);
    const double percent = 100.0 * (double)ghost / (double)lit_time;
    RuleResult *result = &context->light_results[BC759X_RULE_GHOST_LIGHT];
    result_measure(result, percent);
    if (ghost > slack && !led_is_dark(ghost - slack, lit_time + slack)) {
        result_fail(result, time,
                    "%s is dark but gets %.1f%% of a lit LED's on-time, allowed under 5%%",
                    bc759x_led_label(context, digit, line).text, percent);
    } else {
        result_pass(result);
    }
}

static unsigned brightest_line(const Bc759xSlot *slot, uint32_t lines) {
    unsigned best = (unsigned)__builtin_ctz(lines);
    for (; lines; lines &= lines - 1) {
        const unsigned line = (unsigned)__builtin_ctz(lines);
        best = slot->led_on[line] > slot->led_on[best] ? line : best;
    }
    return best;
}

static uint32_t lines_lit(const Bc759xSlot *slot, uint32_t lines, Time lit_time) {
    uint32_t lit = 0;
    for (; lines; lines &= lines - 1) {
        const int line = __builtin_ctz(lines);
        lit |= (uint32_t)led_is_lit(slot->led_on[line], lit_time) << line;
    }
    return lit;
}

// Light since the last command that could switch the display shows that it is on.
static bool may_be_off(const Bc759xPicture *picture, const Bc759xRegisters *registers) {
    return registers->most.display_off && !registers->least.display_off &&
           picture->lit_at <= registers->scan_settled_at;
}

// Whether the lack of any pulse says nothing of a digit. Where a few others have pulses, more than
// a key could fake, this one would too.
static bool may_lack_pulses(const Bc759xPicture *picture, const Bc759xRegisters *registers) {
    unsigned scanned = 0;
    for (unsigned digit = 0; digit < picture->context->chip->digits; digit++) {
        scanned += picture->scanned_at[digit] > registers->scan_settled_at;
    }
    const bool may_be_too_dim = picture->context->stream.sample_period &&
                                registers->most.dim_level && !registers->least.display_off &&
                                !scanned;
    return may_be_too_dim || (may_be_off(picture, registers) && scanned < 3);
}

static void note_skip(const Bc759xPicture *picture, const char *skip_reason) {
    RuleResult *result = &picture->context->results[BC759X_RULE_PICTURE];
    if (!result->skip_reason[0]) {
        result_skip(result, "%s", skip_reason);
    }
}

static Bc759xView judge_light(Bc759xPicture *picture, const Bc759xRegisters *registers,
                              const Bc759xSlot *slot) {
    const Bc759xContext *context = picture->context;
    Bc759xExpected expected = bc759x_registers_expect(registers, slot->digit, slot->start);
    Bc759xView view = {
        .digit = slot->digit, .time = slot->start, .unsteady = expected.set & ~expected.steady};
    if (slot->digit_on <= 4 * stream_slack(&context->stream)) {
        note_skip(picture, "the pulses of dig are too short for the sample rate");
        return view;
    }
    picture->scanned_at[slot->digit] = slot->start;
    expected.settled &= ~slot->unknown_lines;
    if (!expected.settled) {
        return view;
    }
    const Time brightest = slot->led_on[brightest_line(slot, expected.settled)];
    // Dimming may gate the segment lines and not the digit, so faint light can be real.
    if (!led_is_dark(brightest - earlier(brightest, stream_slack(&context->stream)),
                     slot->digit_on)) {
        picture->lit_at = slot->start;
    }
    if (may_be_off(picture, registers)) {
        if (expected.set) {
            note_skip(picture, NO_LIGHT);
        }
        view.unsteady = 0;
        return view;
    }
    expected.steady &= expected.settled;
    // With no LED that must be lit, a lit one would be on for as long as the digit.
    const Time lit_time = expected.steady && brightest ? brightest : slot->digit_on;
    view.judged = expected.settled;
    view.lit = lines_lit(slot, expected.settled, lit_time);
    judge_registers(picture, registers, slot, &expected, view.lit);

    const uint32_t dark = expected.settled & ~expected.possible & ~view.lit;
    if (dark) {
        const unsigned line = brightest_line(slot, dark);
        bc759x_check_ghost(context, slot->digit, line, slot->start, slot->led_on[line], lit_time);
    }
    if (expected.steady && !(expected.steady & ~view.lit)) {
        view.on_time = slot->led_on[brightest_line(slot, expected.steady)];
    }
    if (!expected.steady && !view.lit && brightest && registers->most.dim_level) {
        view.faint = lines_lit(slot, expected.settled, brightest);
    } else {
        view.blinking = expected.blinking & expected.settled;
    }
    return view;
}

static Bc759xView judge_darkness(Bc759xPicture *picture, const Bc759xRegisters *registers,
                                 unsigned digit) {
    const Bc759xContext *context = picture->context;
    // One frame without a slot can be a change of order, or a blink. Two are a dark digit.
    const bool for_long = ++picture->missed[digit] > 1;
    const Time since = context->now - earlier(context->now, context->chip->frame * 5 / 2);
    Bc759xExpected expected = bc759x_registers_expect(registers, digit, since);
    if (may_lack_pulses(picture, registers)) {
        if (expected.set) {
            note_skip(picture, NO_LIGHT);
        }
        expected = (Bc759xExpected){0};
    }
    if (for_long) {
        judge_registers(picture, registers, &(Bc759xSlot){.digit = digit, .start = since},
                        &expected, 0);
    }
    return (Bc759xView){.digit = digit,
                        .time = context->now - context->chip->frame / 2,
                        .unclear = expected.steady && !for_long,
                        .judged = for_long ? expected.settled : 0,
                        .blinking = expected.blinking,
                        .unsteady = expected.set & ~expected.steady};
}

Bc759xView bc759x_picture_check(Bc759xPicture *picture, const Bc759xRegisters *registers,
                                const Bc759xSlot *slot) {
    if (slot->missed) {
        return judge_darkness(picture, registers, slot->digit);
    }
    picture->missed[slot->digit] = 0;
    picture->first_slot_at = earlier(picture->first_slot_at, slot->start);
    return slot->whole ? judge_light(picture, registers, slot) : (Bc759xView){.unclear = true};
}
