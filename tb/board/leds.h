// The board's LEDs, which add up the time for which they are on.
#ifndef BCSIM_BOARD_LEDS_H
#define BCSIM_BOARD_LEDS_H

#include "core/chip.h"
#include "core/event.h"

enum {
    MAX_DIGIT_LINES = 8,
    MAX_SEGMENT_LINES = 32,
    MAX_REGISTERS = 32
};

// The one definition of light, for pictures and rules alike.
enum {
    LED_LIT_RATIO = 4,   // a lit LED gets at least a quarter of the brightest one's on-time
    LED_GHOST_RATIO = 20 // and a dark one under a twentieth of a lit one's
};

static inline bool led_is_lit(Time on, Time brightest) {
    return on && LED_LIT_RATIO * on >= brightest;
}

static inline bool led_is_dark(Time on, Time lit_time) {
    return LED_GHOST_RATIO * on < lit_time;
}

// What a person would see.
typedef struct {
    uint16_t lit[MAX_REGISTERS]; // by register, or by grid
    double duty;                 // the brightest LED's share of the time
    double digit_duty;           // the longest that a digit line sinks, lit or not
} Picture;

typedef struct {
    Time start;
    Time until;
    Time led_on[MAX_DIGIT_LINES][MAX_SEGMENT_LINES];
    Time digit_on[MAX_DIGIT_LINES];
} Exposure;

typedef struct {
    uint32_t digits;
    uint32_t segments;
    bool exposing;
    Exposure exposure;
} Leds;

// Takes every EVENT_LIGHT.
void leds_light(Leds *leds, const Event *event);
// Starts a new exposure. While there is none, leds_light costs next to nothing.
void leds_begin(Leds *leds, Time now);
// Ends it, and leaves it in `exposure`.
void leds_end(Leds *leds, Time now);

// When nothing is meant to be lit the brightest LED is a ghost. So unless `light_expected`, a lit
// LED must also not be dark against its digit's on-time.
Picture exposure_picture(const Exposure *exposure, const Chip *chip, const Board *board,
                         bool light_expected);

unsigned board_registers(const Chip *chip, const Board *board);
// Segments A to G of an extended digit, in bits 0 to 6.
uint8_t picture_extended_digit(const Picture *picture, const Chip *chip, const Board *board,
                               unsigned group);

#endif
