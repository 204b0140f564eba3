// A picture, laid out as its board has it. The terminal and SVG drawings both start from this.
#ifndef BCSIM_OUTPUTS_PANEL_PANEL_H
#define BCSIM_OUTPUTS_PANEL_PANEL_H

#include "board/leds.h"

enum {
    MAX_ITEMS = 48,
    DIGIT_WIDTH = 4,
    DIGIT_HEIGHT = 3,
    POINT_BIT = 7
};

typedef enum {
    ITEM_DIGIT, // segments A to G are bits 0 to 6
    ITEM_DOTS   // a column, with its highest bit at the top. A lamp is a column of one.
} ItemShape;

// Places are in character cells, which are about twice as high as they are wide.
typedef struct {
    ItemShape shape;
    unsigned x;
    unsigned y;
    unsigned leds;  // how many it has
    unsigned lit;   // one bit each
    unsigned wrong; // those that differ from the other picture
    unsigned label_x;
    unsigned label_y;
    char label[8]; // may be empty
} Item;

typedef struct {
    Item items[MAX_ITEMS];
    size_t count;
    unsigned width;
    unsigned height;
    double duty;
    double brightness; // as the eye has it, from 0 to 1
} Panel;

typedef struct {
    const Chip *chip;
    const Board *board;
    const Picture *picture;
    const Picture *other; // NULL, or the one to mark differences from
} PanelView;

// A narrow one has no gaps, so that two fit in 80 columns.
void panel_lay_out(Panel *panel, const PanelView *view, bool narrow);

// "duty 10.3%", or "dark".
Label panel_caption(const Panel *panel);
// The picture as `expect leds` takes it: "3F 06 00".
void picture_values(const PanelView *view, Buffer *text);

#endif
