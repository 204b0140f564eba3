// The cause of a failed call, worded for the user.
#ifndef BCSIM_UTIL_ERROR_H
#define BCSIM_UTIL_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef enum {
    STATUS_PASSED = 0,
    STATUS_FAILED = 1,
    STATUS_ERROR = 2 // bad usage, bad input, or a tool failed
} Status;

typedef struct {
    char text[2048];
} Error;

void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);
// Puts "file:line: " in front of the text.
void error_locate(Error *error, const char *file, unsigned long line);
// Prints "bcsim: text" on stderr and returns STATUS_ERROR.
Status error_report(const Error *error);

// `return FAIL(error, "...", ...);` is false, where static analysis can see it.
#define FAIL(...) (error_set(__VA_ARGS__), false)

#endif
