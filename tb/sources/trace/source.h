// A trace file as VCD text: the file itself, or a pipe from the program that converts it.
#ifndef BCSIM_SOURCES_TRACE_SOURCE_H
#define BCSIM_SOURCES_TRACE_SOURCE_H

#include <stdio.h>
#include <sys/types.h>

#include "util/error.h"

typedef struct {
    int descriptor;
    char *name; // for messages whose line numbers are those of the VCD text
    char *path;
    const char *converter; // or NULL
    pid_t process;
    FILE *complaints;
} TraceSource;

// Call source_close even if it fails.
bool source_open(TraceSource *source, const char *path, Error *error);
// Call at the end of the text. False, with the converter's own words, if that failed.
bool source_finish(TraceSource *source, Error *error);
void source_close(TraceSource *source);

#endif
