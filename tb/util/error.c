#include "util/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
}

void error_append(Error *error, const char *format, ...) {
    const size_t used = strlen(error->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
    va_end(arguments);
}

void error_locate(Error *error, const char *file, unsigned long line) {
    const Error cause = *error;
    error_set(error, "%s:%lu: %s", file, line, cause.text);
}

Status error_report(const Error *error) {
    fflush(stdout);
    fprintf(stderr, "bcsim: %s\n", error->text);
    return STATUS_ERROR;
}
