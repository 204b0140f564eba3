// How a person works the board's keys: by keystrokes on the screen, or by lines of words.
#ifndef BCSIM_LIVE_CONTROLS_H
#define BCSIM_LIVE_CONTROLS_H

#include "live/live_bench.h"

typedef struct {
    LiveBench *live_bench;
    bool wants_quit;

    unsigned cursor; // a key value
    bool has_tens;   // the last keystroke was a first digit
    enum {
        ESCAPE_NONE,
        ESCAPE_BEGUN,
        ESCAPE_SEQUENCE
    } escape;

    size_t line_length;
    char line[1024];
} Controls;

// Both take one byte of standard input.
void controls_keystroke(Controls *controls, char byte);
void controls_line_byte(Controls *controls, char byte);

#endif
