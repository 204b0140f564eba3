// Reads the text files that people edit, a line at a time, however they were saved: UTF-8 or
// UTF-16, with or without a byte-order mark, with any line ending, and with comments in any code
// page that keeps ASCII.
#ifndef BCSIM_UTIL_TEXT_FILE_H
#define BCSIM_UTIL_TEXT_FILE_H

#include <stdio.h>

#include "util/error.h"

enum {
    TEXT_LONGEST_LINE = 1 << 16
};

typedef enum {
    TEXT_LINE,
    TEXT_END,
    TEXT_ERROR
} TextRead;

typedef struct TextFile TextFile;

TextFile *text_open(const char *path, Error *error);
// The stream stays the caller's.
TextFile *text_from_stream(FILE *stream, const char *name);
// The bytes must outlast it. `name` is for messages.
TextFile *text_from_memory(const void *bytes, size_t length, const char *name);
void text_close(TextFile *file);

// `*line` has no line ending, may be changed, and lasts until the next call.
TextRead text_next(TextFile *file, char **line, Error *error);
unsigned long text_line_number(const TextFile *file);
// Puts the file and the current line in front of the error.
void text_put_place(const TextFile *file, Error *error);
// The same, for a caller that then fails. It is inline so that an analyser sees the result.
static inline bool text_locate(const TextFile *file, Error *error) {
    text_put_place(file, error);
    return false;
}

// Cuts the next word off `*line`, or returns NULL at its end or at a `#`. Spaces, tabs, no-break
// and full-width spaces part words, and so does any of `also`. Double quotes hold a word together.
char *next_word(char **line, const char *also);

#endif
