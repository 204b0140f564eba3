#include "board/leds.h"

static void expose_until(Leds *leds, Time now) {
    Exposure *exposure = &leds->exposure;
    if (now <= exposure->until) {
        return;
    }
    const Time elapsed = now - exposure->until;
    exposure->until = now;
    for (uint32_t digits = leds->digits; digits; digits &= digits - 1) {
        const int digit = __builtin_ctz(digits);
        exposure->digit_on[digit] += elapsed;
        for (uint32_t segments = leds->segments; segments; segments &= segments - 1) {
            exposure->led_on[digit][__builtin_ctz(segments)] += elapsed;
        }
    }
}

void leds_light(Leds *leds, const Event *event) {
    if (leds->exposing) {
        expose_until(leds, event->time);
    }
    leds->digits = event->digits;
    leds->segments = event->value;
}

void leds_begin(Leds *leds, Time now) {
    leds->exposure = (Exposure){.start = now, .until = now};
    leds->exposing = true;
}

void leds_end(Leds *leds, Time now) {
    expose_until(leds, now);
    leds->exposing = false;
}

Picture exposure_picture(const Exposure *exposure, const Chip *chip, const Board *board,
                         bool light_expected) {
    Time brightest = 0;
    for (unsigned digit = 0; digit < chip->digits; digit++) {
        for (unsigned line = 0; line < board->segment_lines; line++) {
            const Time on = exposure->led_on[digit][line];
            brightest = on > brightest ? on : brightest;
        }
    }
    Picture picture = {0};
    const double length = (double)(exposure->until - exposure->start);
    for (unsigned digit = 0; digit < chip->digits; digit++) {
        if ((double)exposure->digit_on[digit] > picture.digit_duty * length) {
            picture.digit_duty = (double)exposure->digit_on[digit] / length;
        }
        for (unsigned line = 0; line < board->segment_lines; line++) {
            const Time on = exposure->led_on[digit][line];
            if (led_is_lit(on, brightest) &&
                (light_expected || !led_is_dark(on, exposure->digit_on[digit]))) {
                picture.lit[chip->digits * (line / chip->register_bits) + digit] |=
                    1u << line % chip->register_bits;
                picture.duty = (double)brightest / length;
            }
        }
    }
    return picture;
}

unsigned board_registers(const Chip *chip, const Board *board) {
    return chip->digits * ((board->segment_lines + chip->register_bits - 1) / chip->register_bits);
}

uint8_t picture_extended_digit(const Picture *picture, const Chip *chip, const Board *board,
                               unsigned group) {
    uint8_t segments = 0;
    for (unsigned segment = 0; segment < 7; segment++) {
        const unsigned address = chip->digits * group + board->extended_wiring[segment];
        segments |= (picture->lit[address] >> 7 & 1) << segment;
    }
    return segments;
}
