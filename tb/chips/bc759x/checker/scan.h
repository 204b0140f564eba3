// Cuts the light into visits, one for each digit and frame, and judges the scan itself.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_SCAN_H
#define BCSIM_CHIPS_BC759X_CHECKER_SCAN_H

#include "board/leds.h"

typedef struct Watch Watch;

// The segment lines: the outputs of the chain, or the SEG pins.
typedef struct {
    uint32_t high;
    uint32_t unknown;
} Lines;

// All the pulses of one digit line in one slot. A frame that has none makes an empty visit.
typedef struct {
    unsigned digit;
    Time start;
    Time digit_on;
    Time led_on[MAX_SEGMENT_LINES];
    uint32_t unknown_lines;
} Visit;

typedef struct {
    Time due; // of the end of the visit, or of an empty one
    bool visiting;
    Visit visit;
    uint64_t number;    // of the visit, among those of all digits
    unsigned empty_run; // frames since the last real one
    bool has_previous;  // the visit before, for the rate
    Time previous_start;
    uint64_t previous_number;
    Time run_time; // of the frames that are not judged yet
    unsigned run_frames;
} DigitWatch;

typedef struct {
    Time due;
    uint32_t digits; // as last told to the listener
    Lines lines;
    Time since;
    Time last_lit_at;   // when a digit last came on
    Time last_dark_at;  // when the last one went off
    Time paused_at;     // the end of the last dark half frame
    Time partial_until; // a visit that begins earlier may lack its first pulses
    uint64_t visits;
    Time frame; // as last measured
    DigitWatch digit[MAX_DIGIT_LINES];
} ScanWatch;

// Drops the visits under way.
void scan_restart(Watch *watch);
void scan_light(Watch *watch, uint32_t digits, Lines lines, uint32_t line);
void scan_expire(Watch *watch);
void scan_finish(Watch *watch);

#endif
