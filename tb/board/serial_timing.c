#include "board/serial_timing.h"

#include <stdarg.h>
#include <stdio.h>

static const char *const symbols[SERIAL_TIMES] = {
    [SERIAL_HIGH] = "TWCLK", [SERIAL_LOW] = "TWCLK",   [SERIAL_SETUP] = "TDSET",
    [SERIAL_HOLD] = "TDHLD", [SERIAL_LEAD] = "TCECLK", [SERIAL_LAG] = "TCLKCE",
    [SERIAL_WAIT] = "TWAIT", [SERIAL_GAP] = "TWCE"};

void serial_warn(const Listener *listener, const Sample *sample, const char *topic,
                 const char *format, ...) {
    if (!listener->hear) {
        return;
    }
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    listener->hear(listener->context, &(Event){.kind = EVENT_WARNING,
                                               .start = sample->time,
                                               .time = sample->time,
                                               .line = sample->line,
                                               .text = text,
                                               .topic = topic});
}

void serial_timing_check(SerialMargins *margins, SerialTime time, Time measured, Time slack,
                         const Listener *listener, const Sample *sample) {
    const Time least = serial_times[time].limit;
    const Time at_most = measured + slack;
    if (at_most >= least) {
        margins->at_limit |= (10 * (at_most - least) <= least) << time;
    } else if (!(margins->broken >> time & 1)) {
        margins->broken |= 1u << time;
        serial_warn(listener, sample, symbols[time],
                    "the host breaks the AC table: %s (%s) is %s, allowed at least %s",
                    symbols[time], serial_times[time].title, format_duration(measured).text,
                    format_duration(least).text);
    }
}
