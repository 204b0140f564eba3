// Numbers as exporters and spreadsheets write them: "-1.5e-3", "0,001", "1.04E-03".
#ifndef BCSIM_SOURCES_TRACE_DECIMAL_H
#define BCSIM_SOURCES_TRACE_DECIMAL_H

#include <stdint.h>

typedef struct {
    long double value;
    int last_place; // the power of ten of the last digit that was written
    int digits;     // that are significant
} Decimal;

// Returns what follows the number, or NULL if there is none.
const char *decimal_read(const char *text, Decimal *number);
long double power_of_ten(int exponent);
// The number of hertz at the start of "24 MHz, ...", "12,5MHz" or "1000000". 0 if there is none.
uint64_t read_hertz(const char *text);

#endif
