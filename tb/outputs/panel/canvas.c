#include "outputs/panel/canvas.h"

#include <stdlib.h>
#include <string.h>

Canvas canvas_new(unsigned width, unsigned height) {
    return (Canvas){width, height, allocate(((size_t)width * height + 1) * sizeof(Cell))};
}

void canvas_free(Canvas *canvas) {
    free(canvas->cells);
    *canvas = (Canvas){0};
}

unsigned canvas_put(Canvas *canvas, unsigned x, unsigned y, const char *ink, const char *text) {
    for (; *text; x++) {
        Cell cell = {.ink = ink};
        size_t length = 0;
        do {
            cell.glyph[length++] = *text++;
        } while ((*text & 0xC0) == 0x80 && length < sizeof cell.glyph - 1);
        if ((unsigned char)cell.glyph[0] < ' ' || cell.glyph[0] == 0x7F) {
            cell = (Cell){"?", ink};
        }
        if (x < canvas->width && y < canvas->height) {
            canvas->cells[y * canvas->width + x] = cell;
        }
    }
    return x;
}

static bool is_blank(const Cell *cell) {
    return !cell->ink && (!cell->glyph[0] || strcmp(cell->glyph, " ") == 0);
}

void canvas_line(const Canvas *canvas, unsigned y, Buffer *text) {
    const Cell *cells = canvas->cells + (size_t)y * canvas->width;
    unsigned width = canvas->width;
    while (width > 0 && is_blank(&cells[width - 1])) {
        width--;
    }
    const char *ink = NULL;
    for (unsigned x = 0; x < width; x++) {
        if (cells[x].ink != ink) {
            ink = cells[x].ink;
            buffer_add(text, "\033[0%s%sm", ink ? ";" : "", ink ? ink : "");
        }
        buffer_add(text, "%s", cells[x].glyph[0] ? cells[x].glyph : " ");
    }
    buffer_add(text, "%s", ink ? "\033[0m" : "");
}
