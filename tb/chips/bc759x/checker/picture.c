#include "chips/bc759x/checker/picture.h"

#include <stdio.h>
#include <string.h>

enum {
    GHOST_RATIO = 20, // a dark LED gets under a twentieth of a lit one's on-time
    LIT_RATIO = 4     // and a lit one at least a quarter of the brightest one's
};

void bc759x_picture_restart(Bc759xPicture *picture) {
    memset(picture->missed, 0, sizeof picture->missed);
}

static void fail_register(const Bc759xPicture *picture, const Bc759xRegisters *registers,
                          unsigned address, uint8_t shown, uint8_t wrong, Time time) {
    const Bc759xRegister *history = &registers->history[address];
    RuleResult *results = picture->context->light_results;
    // A register that was right has been spoilt by a later command.
    const Bc759xCause *cause =
        picture->seen_right[address] == history->version ? &registers->latest : &history->cause;
    char text[sizeof results->failure];
    snprintf(text, sizeof text, "register %02X shows %02X, expected %02X %s%s%s%s", address, shown,
             shown ^ wrong, bc759x_cause_label(cause).text, cause->note ? ", " : "",
             cause->note ? cause->note : "",
             registers->least.display_off ? ", with the display off" : "");
    result_fail(&results[BC759X_RULE_PICTURE], time, "%s", text);
    if (cause->rule != BC759X_RULE_PICTURE) {
        result_fail(&results[cause->rule], time, "%s", text);
    }
}

static void pass_register(Bc759xPicture *picture, const Bc759xRegister *history, unsigned address,
                          Time time) {
    RuleResult *results = picture->context->light_results;
    result_pass(&results[BC759X_RULE_PICTURE]);
    if (picture->seen_right[address] != history->version && time >= history->proof_from) {
        picture->seen_right[address] = history->version;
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
        // It is right only if all of it is known and nothing of it is hidden. Darkness that no
        // command asked for proves nothing, unless the digit was at least scanned.
        const Bc759xRegister *history = &registers->history[address];
        const bool known = registers->least.display_off ||
                           registers->least.display[address] == registers->most.display[address];
        if (judged && known && !((value ^ expected->possible >> shift) & judged) &&
            (slot->digit_on || history->cause.is_command)) {
            pass_register(picture, history, address, slot->start);
        }
    }
}

static void judge_ghost(const Bc759xContext *context, const Bc759xSlot *slot, unsigned line,
                        Time lit_time) {
    const Time ghost = slot->led_on[line];
    const double percent = 100.0 * (double)ghost / (double)lit_time;
    RuleResult *result = &context->light_results[BC759X_RULE_GHOST_LIGHT];
    result_measure(result, percent);
    if (ghost > context->stream.resolution &&
        GHOST_RATIO * (ghost - context->stream.resolution) >= lit_time) {
        result_fail(result, slot->start,
                    "bit %u of register %02X is dark but gets %.1f%% of a lit LED's on-time, "
                    "allowed under 5%%",
                    line % 8, line / 8 * context->chip->digits + slot->digit, percent);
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
        lit |= (uint32_t)(LIT_RATIO * slot->led_on[line] >= lit_time) << line;
    }
    return lit;
}

static Bc759xView judge_light(Bc759xPicture *picture, const Bc759xRegisters *registers,
                              const Bc759xSlot *slot) {
    const Bc759xContext *context = picture->context;
    Bc759xView view = {.digit = slot->digit, .time = slot->start};
    Bc759xExpected expected = bc759x_registers_expect(registers, slot->digit, slot->start);
    expected.settled &= ~slot->unknown_lines;
    if (!expected.settled || slot->digit_on <= 4 * context->stream.resolution) {
        return view;
    }
    const Time brightest = slot->led_on[brightest_line(slot, expected.settled)];
    // Dimming may gate the segment lines and not the digit, so faint light can be real.
    const bool surely_real = GHOST_RATIO * brightest >= slot->digit_on;
    if (registers->most.display_off && !surely_real) {
        expected.steady = 0;
        expected.blinking = 0;
    }
    expected.steady &= expected.settled;
    // With no LED that must be lit, a lit one would be on for as long as the digit.
    const Time lit_time = expected.steady && brightest ? brightest : slot->digit_on;
    view.lit = lines_lit(slot, expected.settled, lit_time);
    judge_registers(picture, registers, slot, &expected, view.lit);

    const uint32_t dark = expected.settled & ~expected.possible & ~view.lit;
    if (dark) {
        judge_ghost(context, slot, brightest_line(slot, dark), lit_time);
    }
    if (expected.steady && !(expected.steady & ~view.lit)) {
        view.on_time = slot->led_on[brightest_line(slot, expected.steady)];
    }
    if (expected.steady || view.lit || !brightest || registers->most.dim_level == 0) {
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
    if (registers->most.display_off && !registers->least.display_off) {
        expected.settled = 0;
    }
    if (for_long) {
        judge_registers(picture, registers, &(Bc759xSlot){.digit = digit, .start = since},
                        &expected, 0);
    }
    return (Bc759xView){.digit = digit,
                        .time = context->now - context->chip->frame / 2,
                        .blinking = expected.blinking & expected.settled,
                        .unclear = expected.steady && !for_long};
}

Bc759xView bc759x_picture_check(Bc759xPicture *picture, const Bc759xRegisters *registers,
                                const Bc759xSlot *slot) {
    if (slot->missed) {
        return judge_darkness(picture, registers, slot->digit);
    }
    picture->missed[slot->digit] = 0;
    return slot->whole ? judge_light(picture, registers, slot) : (Bc759xView){.unclear = true};
}
