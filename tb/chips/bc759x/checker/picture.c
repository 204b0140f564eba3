#include "chips/bc759x/checker/picture.h"

#include <stdio.h>

#include "chips/bc759x/checker/watch.h"

enum {
    GHOST_RATIO = 20, // a dark LED gets under a twentieth of a lit one's on-time
    LIT_RATIO = 4     // and a lit one at least a quarter of the brightest one's
};

// One bit a segment line.
typedef struct {
    uint32_t settled; // the others can't be judged, and are in no mask below
    uint32_t steady;
    uint32_t blinking;
    uint32_t possible;
} DigitPicture;

static DigitPicture expected_picture(const Watch *watch, unsigned digit, Time since) {
    const ChipState *state = &watch->state;
    DigitPicture picture = {0};
    if (since < state->scan_settled_at) {
        return picture;
    }
    unsigned shift = 0;
    for (unsigned address = digit; address < state->least.count; address += watch->chip->digits) {
        if (since >= state->registers[address].settled_at) {
            const Expected expected = state_expected(state, address);
            picture.settled |= 0xFFu << shift;
            picture.steady |= (uint32_t)expected.steady << shift;
            picture.blinking |= (uint32_t)expected.blinking << shift;
            picture.possible |= (uint32_t)expected.possible << shift;
        }
        shift += 8;
    }
    return picture;
}

bool picture_needs_light(const Watch *watch, unsigned digit, Time since) {
    return !watch->state.most.display_off && expected_picture(watch, digit, since).steady;
}

static void fail_register(Watch *watch, unsigned address, uint8_t shown, uint8_t wrong, Time time) {
    const RegisterWatch *watched = &watch->state.registers[address];
    // A register that was right has been spoilt by a later command.
    const Cause *cause = watched->seen_right ? &watch->state.latest : &watched->cause;
    char text[sizeof watch->checker.results[0].failure];
    snprintf(text, sizeof text, "register %02X shows %02X, expected %02X %s%s%s%s", address, shown,
             shown ^ wrong, cause_label(cause).text, cause->note ? ", " : "",
             cause->note ? cause->note : "",
             watch->state.least.display_off ? ", with the display off" : "");
    result_fail(light_result(watch, RULE_PICTURE), time, "%s", text);
    if (cause->rule != RULE_PICTURE) {
        result_fail(light_result(watch, cause->rule), time, "%s", text);
    }
}

static void pass_register(Watch *watch, unsigned address, Time time) {
    RegisterWatch *watched = &watch->state.registers[address];
    result_pass(light_result(watch, RULE_PICTURE));
    if (!watched->seen_right && time >= watched->proof_from) {
        watched->seen_right = true;
        if (watched->cause.rule != RULE_PICTURE) {
            result_pass(light_result(watch, watched->cause.rule));
        }
    }
}

static void judge_registers(Watch *watch, const Visit *visit, const DigitPicture *expected,
                            uint32_t shown) {
    const ChipState *state = &watch->state;
    const uint32_t wrong = (shown & ~expected->possible) | (expected->steady & ~shown);
    unsigned shift = 0;
    for (unsigned address = visit->digit; address < state->least.count;
         address += watch->chip->digits, shift += 8) {
        const uint8_t judged = (uint8_t)(expected->settled >> shift);
        const uint8_t value = (uint8_t)(shown >> shift);
        if (wrong >> shift & judged) {
            fail_register(watch, address, value, wrong >> shift & judged, visit->start);
            continue;
        }
        // It is right only if all of it is known and nothing of it is hidden. Darkness that no
        // command asked for proves nothing, unless the digit was at least scanned.
        const bool known = state->least.display_off ||
                           state->least.display[address] == state->most.display[address];
        if (judged && known && !((value ^ expected->possible >> shift) & judged) &&
            (visit->digit_on || state->registers[address].cause.is_command)) {
            pass_register(watch, address, visit->start);
        }
    }
}

static void judge_ghost(Watch *watch, const Visit *visit, unsigned line, Time lit_time) {
    const Time ghost = visit->led_on[line];
    const double percent = 100.0 * (double)ghost / (double)lit_time;
    RuleResult *result = light_result(watch, RULE_GHOST_LIGHT);
    result_measure(result, percent);
    if (ghost > watch->stream.resolution &&
        GHOST_RATIO * (ghost - watch->stream.resolution) >= lit_time) {
        result_fail(result, visit->start,
                    "bit %u of register %02X is dark but gets %.1f%% of a lit LED's on-time, "
                    "allowed under 5%%",
                    line % 8, line / 8 * watch->chip->digits + visit->digit, percent);
    } else {
        result_pass(result);
    }
}

static unsigned brightest_line(const Visit *visit, uint32_t lines) {
    unsigned best = (unsigned)__builtin_ctz(lines);
    for (; lines; lines &= lines - 1) {
        const unsigned line = (unsigned)__builtin_ctz(lines);
        best = visit->led_on[line] > visit->led_on[best] ? line : best;
    }
    return best;
}

static uint32_t lines_lit(const Visit *visit, uint32_t lines, Time lit_time) {
    uint32_t lit = 0;
    for (; lines; lines &= lines - 1) {
        const int line = __builtin_ctz(lines);
        lit |= (uint32_t)(LIT_RATIO * visit->led_on[line] >= lit_time) << line;
    }
    return lit;
}

void picture_judge(Watch *watch, const Visit *visit) {
    DigitPicture expected = expected_picture(watch, visit->digit, visit->start);
    expected.settled &= ~visit->unknown_lines;
    if (!expected.settled || visit->digit_on <= 4 * watch->stream.resolution) {
        blink_lose_sight(watch, visit->digit);
        return;
    }
    const Time brightest = visit->led_on[brightest_line(visit, expected.settled)];
    // Dimming may gate the segment lines and not the digit, so faint light can be real.
    const bool surely_real = GHOST_RATIO * brightest >= visit->digit_on;
    if (watch->state.most.display_off && !surely_real) {
        expected.steady = 0;
        expected.blinking = 0;
    }
    expected.steady &= expected.settled;
    // With no LED that must be lit, a lit one would be on for as long as the digit.
    const Time lit_time = expected.steady && brightest ? brightest : visit->digit_on;
    const uint32_t shown = lines_lit(visit, expected.settled, lit_time);
    judge_registers(watch, visit, &expected, shown);

    const uint32_t dark = expected.settled & ~expected.possible & ~shown;
    if (dark) {
        judge_ghost(watch, visit, brightest_line(visit, dark), lit_time);
    }
    if (expected.steady && !(expected.steady & ~shown)) {
        dimming_measure(watch, visit, visit->led_on[brightest_line(visit, expected.steady)]);
    }
    if (expected.steady || shown || !brightest || watch->state.most.dim_level == 0) {
        blink_observe(watch, visit->digit, visit->start, expected.blinking & expected.settled,
                      shown);
    } else {
        blink_lose_sight(watch, visit->digit);
    }
}

void picture_judge_dark(Watch *watch, unsigned digit, Time since, bool for_long) {
    const ChipState *state = &watch->state;
    DigitPicture expected = expected_picture(watch, digit, since);
    if (state->most.display_off && !state->least.display_off) {
        expected.settled = 0;
    }
    if (for_long) {
        judge_registers(watch, &(Visit){.digit = digit, .start = since}, &expected, 0);
    }
    if (!expected.steady || for_long) {
        const Time missed_at = watch->now - watch->chip->frame / 2;
        blink_observe(watch, digit, missed_at, expected.blinking & expected.settled, 0);
    }
}
