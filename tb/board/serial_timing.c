#include "board/serial_timing.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    const char *symbol;
    const char *meaning;
} figures[SERIAL_TIMES] = {
    [SERIAL_HIGH] = {"TWCLK", "CLK pulse width"},
    [SERIAL_LOW] = {"TWCLK", "CLK pulse width"},
    [SERIAL_SETUP] = {"TDSET", "DIN setup time"},
    [SERIAL_HOLD] = {"TDHLD", "DIN hold time"},
    [SERIAL_LEAD] = {"TCECLK", "STB to CLK time"},
    [SERIAL_LAG] = {"TCLKCE", "CLK to STB time"},
    [SERIAL_WAIT] = {"TWAIT", "wait time before a read"},
    [SERIAL_GAP] = {"TWCE", "STB high time"},
};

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
        serial_warn(listener, sample, figures[time].symbol,
                    "the host breaks the AC table: %s (%s) is %s, allowed at least %s",
                    figures[time].symbol, figures[time].meaning, format_duration(measured).text,
                    format_duration(least).text);
    }
}
