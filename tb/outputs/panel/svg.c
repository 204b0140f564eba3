#include "outputs/panel/svg.h"

#include "util/output_file.h"

enum {
    CELL_WIDTH = 10,
    CELL_HEIGHT = 20,
    MARGIN = 12,
    SEGMENT_STROKE = 5,
    DOT_STROKE = 14,
    LAMP_STROKE = 10
};

typedef enum {
    LAYER_ALL,
    LAYER_LIT,
    LAYER_EXTRA,
    LAYER_MISSING
} Layer;

// Every LED is a line with round ends, of no length for a dot. These are A to G and the point.
static const struct {
    int x, y, dx, dy;
} segments[] = {{13, 6, 12, 0},  {29, 11, -2, 14}, {26, 35, -2, 14}, {7, 54, 12, 0},
                {5, 35, -2, 14}, {8, 11, -2, 14},  {10, 30, 12, 0},  {32, 54, 0, 0}};

static int stroke_of(const Item *item) {
    return item->shape == ITEM_DIGIT ? SEGMENT_STROKE : item->leds > 1 ? DOT_STROKE : LAMP_STROKE;
}

static unsigned leds_in(const Item *item, Layer layer) {
    const unsigned leds[] = {[LAYER_ALL] = (1u << item->leds) - 1,
                             [LAYER_LIT] = item->lit & ~item->wrong,
                             [LAYER_EXTRA] = item->lit & item->wrong,
                             [LAYER_MISSING] = ~item->lit & item->wrong};
    return leds[layer];
}

static void write_led(FILE *stream, const Item *item, unsigned bit) {
    const int x = (int)item->x * CELL_WIDTH;
    const int y = (int)item->y * CELL_HEIGHT;
    if (item->shape == ITEM_DIGIT) {
        fprintf(stream, "M%d %dl%d %d", x + segments[bit].x, y + segments[bit].y, segments[bit].dx,
                segments[bit].dy);
    } else {
        fprintf(stream, "M%d %dh0", x + (item->leds > 1 ? CELL_WIDTH : LAMP_STROKE / 2),
                y + (int)(item->leds - bit) * CELL_HEIGHT - CELL_HEIGHT / 2);
    }
}

// One path for each size of LED. `growth` adds to the strokes.
static void write_layer(FILE *stream, const Panel *panel, Layer layer, const char *paint,
                        int growth) {
    static const int strokes[] = {SEGMENT_STROKE, DOT_STROKE, LAMP_STROKE};
    for (size_t size = 0; size < COUNT_OF(strokes); size++) {
        bool begun = false;
        for (const Item *item = panel->items; item < panel->items + panel->count; item++) {
            unsigned leds = stroke_of(item) == strokes[size] ? leds_in(item, layer) : 0;
            if (leds && !begun) {
                fprintf(stream, "<path %s stroke-width=\"%d\" d=\"", paint, strokes[size] + growth);
                begun = true;
            }
            for (; leds; leds &= leds - 1) {
                write_led(stream, item, (unsigned)__builtin_ctz(leds));
            }
        }
        fputs(begun ? "\"/>" : "", stream);
    }
}

static unsigned width_of(const Panel *panel) {
    return panel->width * CELL_WIDTH + 2 * MARGIN;
}

static unsigned height_of(const Panel *panel) {
    return panel->height * CELL_HEIGHT + 2 * MARGIN;
}

static void write_board(FILE *stream, const Panel *panel) {
    fprintf(stream,
            "<rect x=\"%d\" y=\"%d\" width=\"%u\" height=\"%u\" rx=\"8\" fill=\"#0d0c0e\"/>",
            -MARGIN, -MARGIN, width_of(panel), height_of(panel));
    write_layer(stream, panel, LAYER_ALL, "stroke=\"#242023\"", 0);
    fputs("<g font-family=\"sans-serif\" font-size=\"10\" fill=\"#8f8a90\">", stream);
    for (const Item *item = panel->items; item < panel->items + panel->count; item++) {
        const unsigned inset = item->shape == ITEM_DIGIT ? 8 : item->label_x > item->x ? 4 : 0;
        if (item->label[0]) {
            fprintf(stream, "<text x=\"%u\" y=\"%u\">%s</text>",
                    item->label_x * CELL_WIDTH + (item->leds > 1 && !inset ? 5 : inset),
                    item->label_y * CELL_HEIGHT + 14, item->label);
        }
    }
    fputs("</g>", stream);
}

static void write_lights(FILE *stream, const Panel *panel) {
    // The dimmest level is still told from a dark LED.
    const double opacity = 0.3 + 0.7 * panel->brightness;
    write_layer(stream, panel, LAYER_LIT,
                format_label("stroke=\"#ff2a1a\" opacity=\"%.2f\"", opacity * opacity / 5).text, 4);
    write_layer(stream, panel, LAYER_LIT,
                format_label("class=\"lit\" stroke=\"#ff3b2b\" opacity=\"%.2f\"", opacity).text, 0);
    write_layer(stream, panel, LAYER_EXTRA, "class=\"extra\" stroke=\"#ffe14a\"", 1);
    write_layer(stream, panel, LAYER_MISSING, "class=\"missing\" stroke=\"#35b6ff\"", 2);
    write_layer(stream, panel, LAYER_MISSING, "stroke=\"#0d0c0e\"", -2);
}

static void write_svg(FILE *stream, const PanelView *view, bool stands_alone) {
    Panel panel;
    panel_lay_out(&panel, view, false);
    Buffer values = {0};
    picture_values(view, &values);
    fprintf(stream,
            "<svg %s role=\"img\" width=\"%u\" height=\"%u\" viewBox=\"%d %d %u %u\" "
            "stroke-linecap=\"round\"><title>%s %s, %s: %s</title>",
            stands_alone ? "xmlns=\"http://www.w3.org/2000/svg\"" : "class=\"panel\"",
            width_of(&panel), height_of(&panel), -MARGIN, -MARGIN, width_of(&panel),
            height_of(&panel), view->chip->title, view->board->name, panel_caption(&panel).text,
            values.text);
    buffer_free(&values);
    if (stands_alone) {
        write_board(stream, &panel);
    } else {
        fprintf(stream, "<use href=\"#%s-%s\"/>", view->chip->name, view->board->name);
    }
    write_lights(stream, &panel);
    fputs("</svg>\n", stream);
}

bool panel_save_svg(const PanelView *view, const char *path, Error *error) {
    OutputFile file;
    if (!output_open(&file, path, error)) {
        return false;
    }
    write_svg(file.stream, view, true);
    return output_commit(&file, error);
}

void panel_svg_define_board(FILE *stream, const Chip *chip, const Board *board) {
    Panel panel;
    panel_lay_out(&panel, &(PanelView){chip, board, &(Picture){.duty = 0}, NULL}, false);
    fprintf(stream, "<g id=\"%s-%s\">", chip->name, board->name);
    write_board(stream, &panel);
    fputs("</g>\n", stream);
}

void panel_svg_in_page(FILE *stream, const PanelView *view) {
    write_svg(stream, view, false);
}
