// A file that replaces the old one only once it is complete.
#ifndef BCSIM_UTIL_OUTPUT_FILE_H
#define BCSIM_UTIL_OUTPUT_FILE_H

#include <stdio.h>

#include "util/error.h"

typedef struct {
    FILE *stream; // write errors need no checking: output_commit reports them
    char *path;
    char *partial_path; // NULL for a device or a pipe, which is written directly
} OutputFile;

// From now on no output may replace this file, by whatever name or link. Workers inherit that.
void protect_input(const char *path);

// Refuses an input, and a file that is being written already.
bool output_open(OutputFile *file, const char *path, Error *error);
// Both close the file. Either may be called on one that is zeroed or closed.
bool output_commit(OutputFile *file, Error *error);
void output_discard(OutputFile *file);

bool write_whole_file(const char *path, const char *text, Error *error);

#endif
