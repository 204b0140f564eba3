#include "outputs/panel/text.h"

enum {
    LINE_WIDTH = 80,
    INDENT = 5,
    GLOW_LEVELS = 4
};

enum {
    A = 1,
    B = 2,
    C = 4,
    D = 8,
    E = 16,
    F = 32,
    G = 64
};

// The panel brings its own background, so that it looks the same in light and dark terminals.
#define ON_PANEL "48;5;232;38;5;"
static const char dark_ink[] = ON_PANEL "238";
static const char label_ink[] = ON_PANEL "244";
static const char extra_ink[] = ON_PANEL "226";
static const char missing_ink[] = ON_PANEL "39";
static const char *const glow_inks[GLOW_LEVELS] = {ON_PANEL "88", ON_PANEL "124", ON_PANEL "160",
                                                   ON_PANEL "196"};

// The segments that leave each cell of a digit upward, downward, to the left and to the right.
static const uint8_t arms[DIGIT_HEIGHT][3][4] = {{{0, F, 0, A}, {0, 0, A, A}, {0, B, A, 0}},
                                                 {{F, E, 0, G}, {0, 0, G, G}, {B, C, G, 0}},
                                                 {{E, 0, 0, D}, {0, 0, D, D}, {C, 0, D, 0}}};
static const char *const lit_joints[16] = {" ", "╹", "╻", "┃", "╸", "┛", "┓", "┫",
                                           "╺", "┗", "┏", "┣", "━", "┻", "┳", "╋"};
// Thinner, so that they still look dark when they are pasted without their colour.
static const char *const dark_joints[DIGIT_HEIGHT][3] = {
    {"┌", "─", "┐"}, {"├", "─", "┤"}, {"└", "─", "┘"}};
static const uint8_t ascii_segments[DIGIT_HEIGHT][3] = {{0, A, 0}, {F, G, B}, {E, D, C}};

typedef struct {
    Canvas *canvas;
    unsigned x;
    unsigned y;
    TextStyle style;
    const char *glow_ink;
} Brush;

static void paint(const Brush *brush, unsigned x, unsigned y, const char *ink, const char *text) {
    canvas_put(brush->canvas, brush->x + x, brush->y + y, brush->style.colour ? ink : NULL, text);
}

// For a cell that shows these of the item's LEDs.
static const char *ink_for(const Brush *brush, const Item *item, unsigned leds) {
    return item->wrong & item->lit & leds ? extra_ink
           : item->wrong & leds           ? missing_ink
           : item->lit & leds             ? brush->glow_ink
                                          : dark_ink;
}

static void draw_digit_cell(const Brush *brush, const Item *item, unsigned row, unsigned column) {
    const uint8_t *arm = arms[row][column];
    const unsigned segments =
        brush->style.unicode ? arm[0] | arm[1] | arm[2] | arm[3] : ascii_segments[row][column];
    // Colour can also show a segment that is missing, and dark ones faintly, as on a real display.
    const unsigned drawn = (item->lit | (brush->style.colour ? item->wrong : 0)) & segments;
    unsigned joint = 0;
    for (unsigned way = 0; way < 4; way++) {
        joint |= (arm[way] & drawn ? 1u : 0u) << way;
    }
    const char *glyph = !drawn ? " " : column == 1 ? "_" : "|";
    if (brush->style.unicode) {
        glyph = !drawn && brush->style.colour ? dark_joints[row][column] : lit_joints[joint];
    }
    paint(brush, item->x + column, item->y + row, ink_for(brush, item, drawn), glyph);
}

static void draw_digit(const Brush *brush, const Item *item) {
    for (unsigned cell = 0; cell < DIGIT_HEIGHT * 3; cell++) {
        draw_digit_cell(brush, item, cell / 3, cell % 3);
    }
    if ((item->lit | (brush->style.colour ? item->wrong : 0)) >> POINT_BIT) {
        paint(brush, item->x + 3, item->y + 2, ink_for(brush, item, 1u << POINT_BIT),
              brush->style.unicode ? "•" : ".");
    }
}

static void draw_dots(const Brush *brush, const Item *item) {
    for (unsigned bit = 0; bit < item->leds; bit++) {
        const bool lit = item->lit >> bit & 1;
        const char *glyph = lit ? "#" : ".";
        if (item->wrong >> bit & 1) {
            glyph = lit ? "X" : "o";
        } else if (brush->style.unicode) {
            glyph = lit ? "●" : "·";
        }
        paint(brush, item->x, item->y + item->leds - 1 - bit, ink_for(brush, item, 1u << bit),
              glyph);
    }
}

void panel_draw(Canvas *canvas, unsigned x, unsigned y, const Panel *panel, TextStyle style) {
    const unsigned level = (unsigned)(panel->brightness * GLOW_LEVELS);
    Brush brush = {canvas, x, y, style, glow_inks[level - (level == GLOW_LEVELS)]};
    for (unsigned cell = 0; cell < (panel->width + 2) * panel->height; cell++) {
        paint(&brush, cell / panel->height, cell % panel->height, dark_ink, " ");
    }
    brush.x++;
    for (const Item *item = panel->items; item < panel->items + panel->count; item++) {
        (item->shape == ITEM_DIGIT ? draw_digit : draw_dots)(&brush, item);
        const bool marked = item->wrong && item->shape == ITEM_DIGIT;
        paint(&brush, item->label_x, item->label_y, marked ? extra_ink : label_ink,
              marked ? "^^^" : item->label);
    }
}

static void draw_legend(Canvas *canvas, unsigned x, unsigned y, const Panel *panel,
                        TextStyle style) {
    bool wrong[] = {[ITEM_DIGIT] = false, [ITEM_DOTS] = false};
    for (size_t i = 0; i < panel->count; i++) {
        wrong[panel->items[i].shape] |= panel->items[i].wrong != 0;
    }
    if (style.colour && (wrong[ITEM_DIGIT] || wrong[ITEM_DOTS])) {
        x = canvas_put(canvas, x, y, extra_ink, " should be dark ");
        canvas_put(canvas, x, y, missing_ink, " should be lit ");
    } else if (wrong[ITEM_DOTS]) {
        canvas_put(canvas, x + 1, y, NULL, "X should be dark, o should be lit");
    } else {
        canvas_put(canvas, x + 1, y, NULL,
                   wrong[ITEM_DIGIT] ? "^^^ differs" : "the board has no LED there");
    }
}

static Canvas draw_comparison(const PanelView *view, TextStyle style) {
    enum {
        NARROWEST = 24
    };
    Panel expected;
    Panel actual;
    for (int narrow = 0; narrow == 0 || (narrow == 1 && 2 * actual.width + 5 >= LINE_WIDTH);
         narrow++) {
        panel_lay_out(&expected, &(PanelView){view->chip, view->board, view->other, NULL}, narrow);
        panel_lay_out(&actual, view, narrow);
    }
    const unsigned pitch = actual.width + 3 > NARROWEST ? actual.width + 3 : NARROWEST;
    const unsigned spare = LINE_WIDTH + 1 - 2 * pitch;
    const unsigned left = spare < INDENT ? spare : INDENT;
    Canvas canvas = canvas_new(LINE_WIDTH, actual.height + 2);
    canvas_put(&canvas, left + 1, 0, NULL, "expected");
    canvas_put(&canvas, left + pitch + 1, 0, NULL,
               format_label("actual, %s", panel_caption(&actual).text).text);
    panel_draw(&canvas, left, 1, &expected, style);
    panel_draw(&canvas, left + pitch, 1, &actual, style);
    draw_legend(&canvas, left + pitch, actual.height + 1, &actual, style);
    return canvas;
}

static Canvas draw_single(const PanelView *view, TextStyle style) {
    Panel panel;
    panel_lay_out(&panel, view, false);
    Canvas canvas = canvas_new(LINE_WIDTH, panel.height + 1);
    panel_draw(&canvas, INDENT, 0, &panel, style);
    canvas_put(&canvas, INDENT + 1, panel.height, NULL,
               format_label("board %s, %s", view->board->name, panel_caption(&panel).text).text);
    return canvas;
}

void panel_text(const PanelView *view, TextStyle style, Buffer *text) {
    Canvas canvas = view->other ? draw_comparison(view, style) : draw_single(view, style);
    for (unsigned y = 0; y < canvas.height; y++) {
        canvas_line(&canvas, y, text);
        buffer_add(text, "\n");
    }
    canvas_free(&canvas);
}

void panel_print(const PanelView *view, TextStyle style) {
    Buffer text = {0};
    panel_text(view, style, &text);
    fwrite(text.text, 1, text.length, stdout);
    buffer_free(&text);
}
