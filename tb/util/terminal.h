// Colour and a progress line, on terminals only.
#ifndef BCSIM_UTIL_TERMINAL_H
#define BCSIM_UTIL_TERMINAL_H

#include <stdio.h>

#include "util/units.h"

#define COLOUR_RED "31;1"
#define COLOUR_GREEN "32"
#define COLOUR_YELLOW "33"

// How to draw. Zeroed, it is plain ASCII.
typedef struct {
    bool colour;
    bool unicode;
} TextStyle;

// False for a pipe and for TERM=dumb.
bool is_terminal(FILE *stream);
// Unicode takes a terminal and a UTF-8 locale.
TextStyle text_style(FILE *stream);
// The word, in that colour if stdout is a terminal and NO_COLOR is not set.
Label coloured(const char *colour, const char *word);

// One line on stderr that is redrawn in place. Clear it before printing anything else.
void progress_show(const char *format, ...) PRINTF_LIKE(1);
void progress_clear(void);

// Seconds on a clock that never goes back.
double seconds_now(void);

#endif
