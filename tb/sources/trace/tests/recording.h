// Reads text as a trace, and spells out what comes of it.
#ifndef BCSIM_SOURCES_TRACE_TESTS_RECORDING_H
#define BCSIM_SOURCES_TRACE_TESTS_RECORDING_H

#include "sources/trace/trace.h"

typedef struct {
    const Chip *chip;  // BC7591 if NULL
    const char *scope; // or NULL
    const char *map;   // or NULL
    bool mapped_only;
    const char *extension; // ".vcd" if NULL
    const char *sample_rate;
    const char *spike_filter;
} Reading;

typedef struct {
    StreamInfo info;
    // Each sample's time and the ports that it has, highest bit first: "0 rx=1 tx=z, 5 rx=0 tx=z".
    // After a failure, the message alone, from just after the file's name.
    char text[4096];
    char remarks[512];
    char warnings[512]; // "50000 spike: a spike of ...", one a line
    KeySet last_keys;
    bool is_from_player;
} Recording;

// A scratch file that holds the bytes until the next call.
const char *recording_file(const void *data, size_t size, const char *extension);
Recording read_recording(const char *content, Reading reading);
// Reads as much as there is, and aborts if time goes backward.
void read_in_order(const char *path, const TraceSetup *setup);

#endif
