// Running the compilers, and the files that pass between them.
#ifndef BCSIM_SOURCES_SIM_TOOL_H
#define BCSIM_SOURCES_SIM_TOOL_H

#include "util/memory.h"

typedef struct {
    StringList argv;
    const char *folder; // to run in, or NULL
    const char *failed; // heads the error, above the tool's own messages
    Buffer *output;     // NULL, or gets its standard output
} ToolCall;

// Verilator 5.006 cuts file names at a space, so it is given this instead: a no-break space.
#define SPACE_STAND_IN "\xC2\xA0"

// Starts an argv with $variable, which may hold options after the program, or else `fallback`.
StringList tool_command(const char *variable, const char *fallback);
// Adds words that are parted by spaces.
void add_words(StringList *argv, const char *words);
// Frees the argv. `scratch` is a folder for the tool's messages.
bool tool_run(ToolCall *call, const char *scratch, Error *error);

// Adds a text file to `text`. `folder` may be NULL.
bool read_text(const char *folder, const char *name, Buffer *text, Error *error);
bool write_text(const char *folder, const char *name, const char *text, Error *error);
// The start of the next line, or the end of the text.
const char *next_line(const char *text);
void restore_spaces(char *text);

#endif
