// A logic analyser's file, rewritten as a VCD of its changes.
#ifndef BCSIM_SOURCES_TRACE_CAPTURE_H
#define BCSIM_SOURCES_TRACE_CAPTURE_H

#include <stdio.h>

#include "util/memory.h"
#include "util/units.h"

// Channel n is variable n of the VCD.
typedef struct {
    FILE *vcd;
    uint64_t sample_hz; // 0 if nobody has said
    Time rounding;      // of the file's times, or 0
    long double origin; // the file's time, in nanoseconds, at time 0 of the VCD
    // By channel: NULL, or why it is no logic signal. That matters only if it is a pin.
    char **flaws;
    size_t channel_count;

    bool has_time;
    Time time;
    uint32_t ties; // rows since the first at that time
} Capture;

void capture_declare(Capture *capture, const char *name, unsigned width);
// Begins a row. Those that share a time stay apart, so that no pulse is lost.
void capture_row(Capture *capture, Time time);
void capture_change(Capture *capture, size_t channel, uint32_t value);
void capture_free(Capture *capture);

#endif
