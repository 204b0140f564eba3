#include "chips/bct72328s/checker/serial_timing.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    const char *symbol;
    const char *meaning;
    Time least;
} figures[] = {
    [AC_CLOCK_PULSE] = {"TWCLK", "CLK pulse width", 500},
    [AC_STB_HIGH] = {"TWCE", "STB high time", MICROSECOND},
    [AC_SETUP] = {"TDSET", "DIN setup time", 20},
    [AC_HOLD] = {"TDHLD", "DIN hold time", 20},
    [AC_LEAD] = {"TCECLK", "STB to CLK time", 20},
    [AC_LAG] = {"TCLKCE", "CLK to STB time", 20},
    [AC_WAIT] = {"TWAIT", "wait time before a read", MICROSECOND},
};

void serial_warn(const Listener *listener, const Sample *sample, const char *format, ...) {
    if (!listener->hear) {
        return;
    }
    char text[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    listener->hear(listener->context, &(Event){.kind = EVENT_WARNING,
                                               .start = sample->time,
                                               .time = sample->time,
                                               .line = sample->line,
                                               .text = text});
}

AcMargin serial_timing_check(SerialTiming *timing, AcFigure figure, Time since,
                             const Sample *sample) {
    if (since == TIME_NEVER) {
        return AC_EASY;
    }
    const Time least = figures[figure].least;
    const Time measured = sample->time - since;
    const Time at_most = measured + timing->resolution;
    if (at_most >= least) {
        return at_most <= least + least / 10 ? AC_AT_LIMIT : AC_EASY;
    }
    if (!(timing->warned >> figure & 1)) {
        timing->warned |= 1u << figure;
        serial_warn(&timing->listener, sample,
                    "the host breaks the AC table: %s (%s) is %s, allowed at least %s",
                    figures[figure].symbol, figures[figure].meaning, format_duration(measured).text,
                    format_duration(least).text);
    }
    return AC_BROKEN;
}
