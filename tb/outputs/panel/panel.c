#include "outputs/panel/panel.h"

#include <math.h>
#include <stdio.h>

enum {
    ICON_WIDTH = 5,
    ICONS_IN_A_LINE = 7
};

typedef struct {
    Panel *panel;
    const PanelView *view;
    bool narrow;
    unsigned x; // where the next item goes
    unsigned y;
} Pen;

static unsigned anode_digit(const Picture *picture, unsigned line) {
    unsigned segments = 0;
    for (unsigned grid = 0; grid < POINT_BIT; grid++) {
        segments |= (picture->lit[grid] >> line & 1u) << grid;
    }
    return segments;
}

static bool has_own_points(const PanelView *view) {
    return !view->board->extended_wiring && view->chip->register_bits == POINT_BIT + 1;
}

static unsigned lit_in(const Picture *picture, const PanelView *view, const Part *part,
                       unsigned number) {
    switch (part->kind) {
    case PART_DIGITS:
        if (part->fixed_points >> number & 1) {
            return (picture->lit[number] & 0x7Fu) | (picture->digit_duty > 0) << POINT_BIT;
        }
        return picture->lit[number] & (has_own_points(view) ? 0xFFu : 0x7Fu);
    case PART_ANODE_DIGITS:
        return anode_digit(picture, number);
    case PART_EXTENDED:
        return picture_extended_digit(picture, view->chip, view->board, number);
    case PART_LAMP:
        return picture->lit[view->chip->digits * (number + 1) - 1] >> POINT_BIT & 1;
    case PART_ICONS:
        return picture->lit[part->icons[number].grid - 1] >> (part->icons[number].segment - 1) & 1;
    default:
        return picture->lit[number];
    }
}

// Chips with grids count from 1 in their datasheets, and the others by register.
static Label label_of(const Pen *pen, const Part *part, unsigned number) {
    const Chip *chip = pen->view->chip;
    const bool has_grids = chip->has_grids;
    switch (part->kind) {
    case PART_EXTENDED:
        return format_label("X%u", number);
    case PART_LAMP:
        return pen->narrow ? format_label("L") : format_label("L%u", number);
    case PART_ICONS:
        return format_label("K%u", number + 1);
    case PART_DOTS:
        return has_grids               ? format_label("%u", number + 1)
               : number % chip->digits ? (Label){""}
                                       : format_label("%02X", number);
    default:
        return has_grids ? format_label("D%u", number + 1) : format_label("%02X", number);
    }
}

static void reach(unsigned *extent, unsigned place) {
    *extent = place > *extent ? place : *extent;
}

static void add_item(Pen *pen, const Part *part, unsigned number, bool label_above) {
    const PanelView *view = pen->view;
    Panel *panel = pen->panel;
    Item *item = &panel->items[panel->count++];
    *item = (Item){.shape = ITEM_DOTS, .x = pen->x, .y = pen->y, .leds = 1, .label_x = pen->x};
    item->lit = lit_in(view->picture, view, part, number);
    item->wrong = view->other ? item->lit ^ lit_in(view->other, view, part, number) : 0;
    snprintf(item->label, sizeof item->label, "%.7s", label_of(pen, part, number).text);
    unsigned width = pen->narrow ? 1 : 2;
    unsigned height = DIGIT_HEIGHT;
    if (part->kind == PART_ICONS) {
        item->x = number % ICONS_IN_A_LINE * ICON_WIDTH;
        item->y += number / ICONS_IN_A_LINE;
        item->label_x = item->x + 1;
        width = ICON_WIDTH;
        height = number / ICONS_IN_A_LINE;
    } else if (part->kind == PART_LAMP) {
        item->y += DIGIT_HEIGHT / 2;
    } else if (part->kind == PART_DOTS) {
        height = item->leds = view->chip->register_bits;
    } else {
        item->shape = ITEM_DIGIT;
        item->leds = POINT_BIT + (has_own_points(view) || part->fixed_points >> number & 1);
        width = DIGIT_WIDTH;
    }
    item->label_y = label_above ? 0 : pen->y + height;
    pen->x = item->x + width;
    reach(&panel->width, pen->x);
    reach(&panel->height, pen->y + height + !label_above);
}

void panel_lay_out(Panel *panel, const PanelView *view, bool narrow) {
    const Board *board = view->board;
    const Picture *picture = view->picture;
    // An expected picture may have no brightness of its own.
    const double share = picture->duty > 0         ? picture->duty
                         : picture->digit_duty > 0 ? picture->digit_duty
                                                   : 1;
    *panel =
        (Panel){.duty = picture->duty, .brightness = fmin(1, sqrt(share * view->chip->digits))};
    Pen pen = {.panel = panel, .view = view, .narrow = narrow};
    for (size_t i = 0; i < board->part_count; i++) {
        const Part *part = &board->parts[i];
        // No labels may come between the halves of one matrix.
        const bool label_above = i + 1 < board->part_count && part->kind == PART_DOTS &&
                                 part[1].kind == PART_DOTS && i == 0;
        if (i == 0 || part->row != part[-1].row) {
            pen.x = 0;
            pen.y = panel->height + label_above;
        } else if (!narrow && part->kind != PART_LAMP) {
            pen.x++;
        }
        const int step = part->last < part->first ? -1 : 1;
        for (int number = part->first; number != part->last + step; number += step) {
            add_item(&pen, part, (unsigned)number, label_above);
        }
    }
}

Label panel_caption(const Panel *panel) {
    return panel->duty > 0 ? format_label("duty %.3g%%", 100 * panel->duty) : format_label("dark");
}

void picture_values(const PanelView *view, Buffer *text) {
    const unsigned count = board_registers(view->chip, view->board);
    for (unsigned i = 0; i < count; i++) {
        buffer_add(text, "%s%0*X", i ? " " : "", register_figures(view->chip),
                   view->picture->lit[i]);
    }
}
