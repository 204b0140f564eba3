#include "util/units.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "util/memory.h"

typedef struct {
    const char *name;
    uint64_t scale;
} Unit;

// Keyboards give the micro sign or the Greek letter. The last two are Latin-1's and GBK's.
static const Unit time_units[] = {
    {"ns", 1},           {"us", MICROSECOND}, {"\u00B5s", MICROSECOND}, {"\u03BCs", MICROSECOND},
    {"ms", MILLISECOND}, {"s", SECOND},       {"\xB5s", MICROSECOND},   {"\xA6\xCCs", MICROSECOND},
};
static const Unit frequency_units[] = {{"", 1}, {"Hz", 1}, {"kHz", 1000}, {"MHz", 1000000}};

static uint64_t find_unit(const Unit *units, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(name, units[i].name) == 0) {
            return units[i].scale;
        }
    }
    return 0;
}

static const char *after_number(const char *text) {
    text += strspn(text, "0123456789.");
    return text + strspn(text, " \t");
}

bool parse_scaled(const char *text, uint64_t scale, uint64_t *value, const char **rest) {
    enum {
        FRACTION_LIMIT = 1000000000
    };
    uint64_t whole = 0;
    uint64_t fraction = 0;
    uint64_t divisor = 1;
    bool any_digit = false;
    for (; isdigit((unsigned char)*text); text++) {
        if (whole > UINT64_MAX / 100) {
            return false;
        }
        whole = whole * 10 + (uint64_t)(*text - '0');
        any_digit = true;
    }
    if (*text == '.') {
        for (text++; isdigit((unsigned char)*text); text++) {
            if (divisor < FRACTION_LIMIT) {
                fraction = fraction * 10 + (uint64_t)(*text - '0');
                divisor *= 10;
            }
            any_digit = true;
        }
    }
    *rest = text;
    if (!any_digit || scale == 0 || scale > UINT64_MAX / 2 / divisor ||
        whole > UINT64_MAX / 2 / scale) {
        return false;
    }
    *value = whole * scale + (fraction * scale + divisor / 2) / divisor;
    return true;
}

Time time_unit(const char *name) {
    return find_unit(time_units, COUNT_OF(time_units), name);
}

static bool parse_with_unit(const char *text, uint64_t scale, uint64_t *value) {
    const char *rest = NULL;
    return parse_scaled(text, scale, value, &rest) &&
           rest + strspn(rest, " \t") == after_number(text);
}

bool parse_time(const char *text, Time *time, Error *error) {
    const char *unit = after_number(text);
    if (unit != text && !*unit) {
        return FAIL(error, "the time '%s' has no unit; write ns, us, ms or s after it", text);
    }
    if (unit == text || !time_unit(unit)) {
        return FAIL(error, "'%s' is not a time; write a number and ns, us, ms or s", text);
    }
    if (!parse_with_unit(text, time_unit(unit), time)) {
        return FAIL(error, "the time '%s' is malformed or too large", text);
    }
    return true;
}

bool parse_frequency(const char *text, uint32_t *hz, Error *error) {
    const uint64_t scale =
        find_unit(frequency_units, COUNT_OF(frequency_units), after_number(text));
    uint64_t value = 0;
    if (!parse_with_unit(text, scale, &value) || value == 0 || value > UINT32_MAX) {
        return FAIL(error, "'%s' is not a frequency; write a number and Hz, kHz or MHz", text);
    }
    *hz = (uint32_t)value;
    return true;
}

bool parse_count(const char *text, const char *what, uint64_t least, uint64_t most, uint64_t *value,
                 Error *error) {
    uint64_t number = 0;
    bool valid = *text != '\0';
    for (const char *digit = text; valid && *digit; digit++) {
        valid = isdigit((unsigned char)*digit) && !__builtin_mul_overflow(number, 10, &number) &&
                !__builtin_add_overflow(number, (uint64_t)(*digit - '0'), &number);
    }
    if (!valid || number < least || number > most) {
        return FAIL(error, "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                    what, least, most, text);
    }
    *value = number;
    return true;
}

Label format_label(const char *format, ...) {
    Label label;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    return label;
}

Label format_time(Time time) {
    return format_label("%" PRIu64 ".%06" PRIu64 " ms", time / MILLISECOND, time % MILLISECOND);
}

Label format_duration(Time time) {
    if (time < MICROSECOND) {
        return format_label("%" PRIu64 " ns", time);
    }
    if (time < MILLISECOND) {
        return format_label("%.4g us", (double)time / MICROSECOND);
    }
    if (time < SECOND) {
        return format_label("%.4g ms", (double)time / MILLISECOND);
    }
    return format_label("%.4g s", (double)time / SECOND);
}

Label format_frequency(uint32_t hz) {
    return hz >= 1000000 ? format_label("%.10g MHz", hz / 1e6)
                         : format_label("%.10g kHz", hz / 1e3);
}
