// Checks the host of a serial port against the AC table, whose limits are in `serial_times`.
#ifndef BCSIM_BOARD_SERIAL_TIMING_H
#define BCSIM_BOARD_SERIAL_TIMING_H

#include "board/host.h"
#include "core/event.h"

// Of one transfer. Each mask has one bit a SerialTime.
typedef struct {
    uint8_t at_limit; // surely within a tenth of it
    uint8_t broken;
} SerialMargins;

// Notes a time that was `measured` up to `sample`, give or take `slack`. Warns once a transfer of
// each limit that is broken.
void serial_timing_check(SerialMargins *margins, SerialTime time, Time measured, Time slack,
                         const Listener *listener, const Sample *sample);

void serial_warn(const Listener *listener, const Sample *sample, const char *topic,
                 const char *format, ...) PRINTF_LIKE(4);

#endif
