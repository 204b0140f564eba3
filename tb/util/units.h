// Times, frequencies and numbers, as users write and read them.
#ifndef BCSIM_UTIL_UNITS_H
#define BCSIM_UTIL_UNITS_H

#include <stdint.h>

#include "util/error.h"

typedef uint64_t Time; // nanoseconds

#define MICROSECOND ((Time)1000)
#define MILLISECOND ((Time)1000000)
#define SECOND ((Time)1000000000)
#define TIME_NEVER UINT64_MAX

static inline Time earlier(Time a, Time b) {
    return a < b ? a : b;
}

static inline Time later(Time a, Time b) {
    return a > b ? a : b;
}

// A short string that can be returned by value: printf("%s", format_time(t).text).
typedef struct {
    char text[64];
} Label;

// Reads a decimal number with an optional fraction and multiplies it by `scale`, rounding to
// nearest. `*rest` is what follows. False if there is no number or it overflows.
bool parse_scaled(const char *text, uint64_t scale, uint64_t *value, const char **rest);

// Nanoseconds in "ns", "us", "µs", "ms" or "s", in any letter case; 0 for any other word.
Time time_unit(const char *name);

bool parse_time(const char *text, Time *time, Error *error);
// "12MHz", "921.6 kHz", "500000".
bool parse_frequency(const char *text, uint32_t *hz, Error *error);
// A decimal whole number in a range. `what` names it in the message.
bool parse_count(const char *text, const char *what, uint64_t least, uint64_t most, uint64_t *value,
                 Error *error);

Label format_label(const char *format, ...) PRINTF_LIKE(1);
// Every digit: "330.104167 ms".
Label format_time(Time time);
// Four figures or so: "104.2 us".
Label format_duration(Time time);
Label format_frequency(uint32_t hz);

#endif
