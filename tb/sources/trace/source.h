// A trace file as VCD text: the file itself, a pipe from the program that converts it, or our own
// conversion of a logic analyser's file.
#ifndef BCSIM_SOURCES_TRACE_SOURCE_H
#define BCSIM_SOURCES_TRACE_SOURCE_H

#include "sources/trace/capture.h"
#include "sources/trace/converter.h"

typedef struct {
    int descriptor;
    char *name; // for messages whose line numbers are those of the VCD text
    char *path;
    FILE *file;
    Converter converter;
    Capture capture; // has no `vcd` if the conversion isn't ours
} TraceSource;

// Call source_close even if it fails. A `sample_hz` other than 0 overrides the file's.
bool source_open_at(TraceSource *source, const char *path, uint64_t sample_hz, Error *error);

static inline bool source_open(TraceSource *source, const char *path, Error *error) {
    return source_open_at(source, path, 0, error);
}

// Call at the end of the text. False, with the converter's own words, if that failed.
bool source_finish(TraceSource *source, Error *error);
void source_close(TraceSource *source);

#endif
