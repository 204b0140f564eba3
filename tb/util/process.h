// Other programs, started with an argv and never through a shell.
#ifndef BCSIM_UTIL_PROCESS_H
#define BCSIM_UTIL_PROCESS_H

#include <sys/types.h>

#include "util/error.h"
#include "util/memory.h"

typedef struct {
    char *const *argv;
    const char *folder; // to run in, or NULL
    // Descriptors for its standard streams. 0 means /dev/null for `input`, and ours for the others.
    int input;
    int output;
    int errors;
} Launch;

// Returns -1, with an error that names the Debian package, if the program isn't installed.
pid_t process_start(const Launch *launch, Error *error);
// Returns its exit status, or 128 plus the signal that ended it.
int process_wait(pid_t process);

// A pipe that other programs don't inherit, except as a standard stream.
bool private_pipe(int ends[2], Error *error);

// Adds a word to a command that is shown to the user, quoted for a shell if need be.
void add_shell_word(Buffer *command, const char *word);

#endif
