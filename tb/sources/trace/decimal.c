#include "sources/trace/decimal.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    DIGITS_KEPT = 19,
    LARGEST_EXPONENT = 99
};

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

long double power_of_ten(int exponent) {
    long double power = 1;
    for (int i = abs(exponent); i > 0; i--) {
        power *= 10;
    }
    return exponent < 0 ? 1 / power : power;
}

static const char *read_exponent(const char *text, long *exponent) {
    const bool is_exponent =
        (*text == 'e' || *text == 'E') && is_digit(text[1 + (text[1] == '-' || text[1] == '+')]);
    char *rest = NULL;
    *exponent = is_exponent ? strtol(text + 1, &rest, 10) : 0;
    return is_exponent ? rest : text;
}

const char *decimal_read(const char *text, Decimal *number) {
    const bool is_negative = *text == '-';
    text += is_negative || *text == '+';
    uint64_t mantissa = 0;
    int digits = 0;
    long place = 0;
    bool has_digit = false;
    for (bool in_fraction = false;; text++) {
        if (is_digit(*text) && digits < DIGITS_KEPT) {
            mantissa = mantissa * 10 + (uint64_t)(*text - '0');
            digits += mantissa != 0;
            place -= in_fraction;
            has_digit = true;
        } else if (is_digit(*text)) {
            place += !in_fraction;
        } else if (!in_fraction && (*text == '.' || (*text == ',' && is_digit(text[1])))) {
            in_fraction = true;
        } else {
            break;
        }
    }
    long exponent = 0;
    text = read_exponent(text, &exponent);
    if (!has_digit || exponent < -LARGEST_EXPONENT || exponent > LARGEST_EXPONENT ||
        labs(place) > LARGEST_EXPONENT) {
        return NULL;
    }
    const int last = (int)(place + exponent);
    const long double size = last < 0 ? (long double)mantissa / power_of_ten(-last)
                                      : (long double)mantissa * power_of_ten(last);
    *number = (Decimal){is_negative ? -size : size, last, digits};
    return text;
}

uint64_t read_hertz(const char *text) {
    static const char *const prefixes[] = {"kHz", "MHz", "GHz"};
    Decimal number;
    const char *unit = decimal_read(text + strspn(text, " "), &number);
    if (!unit) {
        return 0;
    }
    unit += strspn(unit, " ");
    for (int i = 0; i < 3; i++) {
        number.value *= strncasecmp(unit, prefixes[i], 3) == 0 ? power_of_ten(3 * i + 3) : 1;
    }
    return number.value >= 1 && number.value <= UINT32_MAX ? (uint64_t)(number.value + 0.5L) : 0;
}
