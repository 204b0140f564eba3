// A grid of characters to draw on in any order, and then print line by line.
#ifndef BCSIM_OUTPUTS_PANEL_CANVAS_H
#define BCSIM_OUTPUTS_PANEL_CANVAS_H

#include "util/memory.h"

typedef struct {
    char glyph[5];   // one character, or empty for a blank
    const char *ink; // SGR parameters that outlast the canvas, or NULL
} Cell;

typedef struct {
    unsigned width;
    unsigned height;
    Cell *cells;
} Canvas;

Canvas canvas_new(unsigned width, unsigned height);
void canvas_free(Canvas *canvas);

// Each character of the UTF-8 text takes a cell, and what doesn't fit is lost. Control characters
// become '?'. Returns the column after the text.
unsigned canvas_put(Canvas *canvas, unsigned x, unsigned y, const char *ink, const char *text);

// Adds one line, without its trailing blanks or a line end.
void canvas_line(const Canvas *canvas, unsigned y, Buffer *text);

#endif
