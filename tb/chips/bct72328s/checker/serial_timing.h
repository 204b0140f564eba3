// Holds the host of the serial port to the datasheet's AC table.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_SERIAL_TIMING_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_SERIAL_TIMING_H

#include "core/event.h"

typedef enum {
    AC_CLOCK_PULSE,
    AC_STB_HIGH,
    AC_SETUP,
    AC_HOLD,
    AC_LEAD,
    AC_LAG,
    AC_WAIT
} AcFigure;

typedef enum {
    AC_EASY,
    AC_AT_LIMIT, // surely within a tenth of it
    AC_BROKEN
} AcMargin;

typedef struct {
    Listener listener;
    Time resolution;
    unsigned warned; // one bit a figure
} SerialTiming;

// Judges the time from `since`, which may be TIME_NEVER, to `sample`. Warns once for each figure.
AcMargin serial_timing_check(SerialTiming *timing, AcFigure figure, Time since,
                             const Sample *sample);

void serial_warn(const Listener *listener, const Sample *sample, const char *format, ...)
    PRINTF_LIKE(3);

#endif
