// Turns VCD text into FST, through vcd2fst.
#ifndef BCSIM_OUTPUTS_WAVE_FST_H
#define BCSIM_OUTPUTS_WAVE_FST_H

#include <stdio.h>
#include <sys/types.h>

#include "util/error.h"

typedef struct {
    FILE *vcd; // write here, with SIGPIPE ignored
    pid_t process;
    char *path; // of its output, in the scratch folder
} FstWriter;

// Call fst_close even if it fails.
bool fst_open(FstWriter *writer, const char *folder, Error *error);
bool fst_finish(FstWriter *writer, FILE *out, Error *error);
void fst_close(FstWriter *writer);

#endif
