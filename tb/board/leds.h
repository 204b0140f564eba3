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

// An LED is lit if it got a quarter of the brightest one's on-time. When nothing is meant to be
// lit the brightest is a ghost, so unless `light_expected` it must also have got a twentieth of its
// digit's on-time.
Picture exposure_picture(const Exposure *exposure, const Chip *chip, const Board *board,
                         bool light_expected);

unsigned board_registers(const Chip *chip, const Board *board);
// Segments A to G of an extended digit, in bits 0 to 6.
uint8_t picture_extended_digit(const Picture *picture, const Chip *chip, const Board *board,
                               unsigned group);

#endif
