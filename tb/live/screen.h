// Takes over the terminal, and gives it back as it was.
#ifndef BCSIM_LIVE_SCREEN_H
#define BCSIM_LIVE_SCREEN_H

#include <termios.h>

#include "outputs/panel/canvas.h"

typedef struct {
    volatile bool is_taken;
    struct termios before;
    unsigned width;
    StringList lines; // as they stand on the screen
} Screen;

// False for a background job, which would be stopped if it read its terminal.
bool may_read_input(void);
// Standard input and output are a terminal that can do it, and we are in its foreground.
bool screen_is_available(void);

void screen_take(Screen *screen);
// Safe in a signal handler, and on a screen that isn't taken.
void screen_give_back(Screen *screen);
void screen_free(Screen *screen);

// A blank canvas of the terminal's present size.
Canvas screen_canvas(void);
// Rewrites only the lines that have changed, so that nothing flickers.
void screen_show(Screen *screen, const Canvas *canvas);

#endif
