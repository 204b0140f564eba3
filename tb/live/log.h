// What has happened on a live board: the latest lines for the screen, or all of them on stdout.
#ifndef BCSIM_LIVE_LOG_H
#define BCSIM_LIVE_LOG_H

#include "util/units.h"

enum {
    LOG_LINES = 128
};

typedef enum {
    LOG_PLAIN,
    LOG_KEY,
    LOG_WARNING,
    LOG_FAILURE
} LogKind;

typedef struct {
    LogKind kind;
    char text[240];
} LogLine;

typedef struct {
    bool prints;
    uint64_t count;
    uint64_t warnings;
    LogLine lines[LOG_LINES]; // line n is at n % LOG_LINES
} Log;

void log_add(Log *log, Time time, LogKind kind, const char *format, ...) PRINTF_LIKE(4);
// NULL for none.
const char *log_colour(LogKind kind);

#endif
