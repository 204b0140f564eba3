// A simulator's process: what it prints, a pipe of answers from it, and its end.
#ifndef BCSIM_SOURCES_SIM_HARNESS_PROCESS_H
#define BCSIM_SOURCES_SIM_HARNESS_PROCESS_H

#include <sys/types.h>

#include "util/memory.h"

enum {
    TAIL_LINES = 12
};

typedef struct {
    // NULL, or hears each line that it prints, without the line break.
    void (*hear)(void *context, const char *line);
    void *context;
    double patience; // the seconds that one wait may take, or 0 for any

    pid_t id;   // 0 once it has ended
    int status; // then as from process_wait
    int console;
    Buffer line;
    char *tail[TAIL_LINES]; // a ring of the last lines
    size_t line_count;
} Process;

typedef enum {
    WAIT_READABLE,
    WAIT_ENDED,
    WAIT_TOO_LONG // it has been stopped
} WaitEnd;

// The first three members are set beforehand. `folder` may be NULL.
bool harness_process_start(Process *process, const StringList *argv, const char *folder,
                           Error *error);
// Waits until `descriptor` can be read, or with -1 for the end. All printed by then is heard first.
WaitEnd harness_process_wait(Process *process, int descriptor);
// Adds the last lines that it printed.
void harness_process_quote(const Process *process, Error *error);
// Stops it, if need be, with all that it started.
void harness_process_free(Process *process);

#endif
