// Lines of VCD, each with its time, that wait in a scratch file to be merged with others.
// A word is known only after its last bit but is drawn from its first, so each track has its own.
#ifndef BCSIM_OUTPUTS_WAVE_SPOOL_H
#define BCSIM_OUTPUTS_WAVE_SPOOL_H

#include <stdio.h>

#include "util/units.h"

typedef struct {
    FILE *file;
    Time time; // of the last entry written, or of the next to read: TIME_NEVER after the last
    uint64_t length;
} Spool;

bool spool_open(Spool *spool, const char *folder, Error *error);
void spool_close(Spool *spool);
// Times never fall.
void spool_add(Spool *spool, Time time, const char *text);
// Ends the writing and starts the reading.
bool spool_rewind(Spool *spool, Error *error);
void spool_copy_entry(Spool *spool, FILE *out);

#endif
