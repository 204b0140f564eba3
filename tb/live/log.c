#include "live/log.h"

#include <stdarg.h>

#include "util/terminal.h"

const char *log_colour(LogKind kind) {
    static const char *const colours[] = {
        [LOG_KEY] = COLOUR_GREEN, [LOG_WARNING] = COLOUR_YELLOW, [LOG_FAILURE] = COLOUR_RED};
    return colours[kind];
}

void log_add(Log *log, Time time, LogKind kind, const char *format, ...) {
    LogLine *line = &log->lines[log->count++ % LOG_LINES];
    line->kind = kind;
    log->warnings += kind == LOG_WARNING;
    const int used = snprintf(line->text, sizeof line->text, "%8.3f %s", (double)time / SECOND,
                              kind == LOG_WARNING ? "warning: " : "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->text + used, sizeof line->text - (size_t)used, format, arguments);
    va_end(arguments);
    if (log->prints) {
        puts(line->text);
    }
}
