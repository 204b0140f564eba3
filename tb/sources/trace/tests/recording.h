// Reads VCD text as a trace, and spells out what comes of it.
#ifndef BCSIM_SOURCES_TRACE_TESTS_RECORDING_H
#define BCSIM_SOURCES_TRACE_TESTS_RECORDING_H

#include "sources/trace/trace.h"

typedef struct {
    const Chip *chip;  // BC7591 if NULL
    const char *scope; // or NULL
    const char *map;   // or NULL
    bool mapped_only;
} Reading;

typedef struct {
    StreamInfo info;
    // Each sample's time and the ports that it has, highest bit first: "0 rx=1 tx=z, 5 rx=0 tx=z".
    // After a failure, the message alone, from just after the file's name.
    char text[4096];
    char remarks[512];
    KeySet last_keys;
} Recording;

// A scratch file that holds the bytes until the next call.
const char *recording_file(const void *data, size_t size);
Recording read_recording(const char *vcd, Reading reading);

#endif
