// Another program that reads a trace file, and prints it in a form that we read.
#ifndef BCSIM_SOURCES_TRACE_CONVERTER_H
#define BCSIM_SOURCES_TRACE_CONVERTER_H

#include <stdio.h>
#include <sys/types.h>

#include "util/error.h"

typedef struct {
    const char *program;
    pid_t process;
    FILE *output;
    FILE *complaints;
} Converter;

// Call converter_close even if it fails.
bool converter_start(Converter *converter, char *const *argv, Error *error);
// Call at the end of its output. False, with its own words, if it failed to read `path`.
bool converter_finish(Converter *converter, const char *path, Error *error);
void converter_close(Converter *converter);

#endif
