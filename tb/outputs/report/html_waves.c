#include "outputs/report/html_waves.h"

#include <math.h>

// In the units of the drawing, which are about a pixel.
enum {
    LEFT = 150,
    PLOT = 900,
    RIGHT = 30,
    TOP = 24,
    ROW = 22,
    SWING = 14,
    LETTER = 7,
    NARROWEST = 2, // values that last less are drawn as one busy block
};

enum {
    MOST_ROWS = 96,
    READABLE_CHANGES = 48,
    SHORTEST_WINDOW = 100
};

typedef struct {
    Label name;
    unsigned bit;
    unsigned width;
    bool is_model;
    bool is_compared; // it is the design's, with the model's above it
} Row;

typedef struct {
    FILE *stream;
    const Moment *moment;
    Time from;
    Time until;
    Row rows[MOST_ROWS];
    unsigned row_count;
} Diagram;

// A stretch in which a row holds one value.
typedef struct {
    size_t next; // the sample after it
    double left;
    double right;
    Pins value;
} Run;

static Time sample_end(const Moment *moment, size_t i) {
    return i + 1 < moment->count ? moment->samples[i + 1].time : moment->end;
}

static bool is_in_view(const Diagram *diagram, size_t i) {
    return diagram->moment->samples[i].time <= diagram->until &&
           sample_end(diagram->moment, i) >= diagram->from;
}

static double x_of(const Diagram *diagram, Time time) {
    const double share =
        ((double)time - (double)diagram->from) / (double)(diagram->until - diagram->from);
    return LEFT + PLOT * fmin(1, fmax(0, share));
}

static Pins value_of(const Moment *moment, size_t i, const Row *row) {
    const Pins pins = row->is_model ? moment->samples[i].expected : moment->samples[i].actual;
    const uint32_t mask = (1u << row->width) - 1;
    return (Pins){pins.level >> row->bit & mask, pins.floating >> row->bit & mask};
}

// Start with a zeroed run.
static bool next_run(const Diagram *diagram, const Row *row, Run *run) {
    const Moment *moment = diagram->moment;
    size_t i = run->next;
    while (i < moment->count && !is_in_view(diagram, i)) {
        i++;
    }
    if (i == moment->count) {
        return false;
    }
    run->left = x_of(diagram, moment->samples[i].time);
    run->value = value_of(moment, i, row);
    while (i < moment->count && !pins_differ(value_of(moment, i, row), run->value)) {
        run->right = x_of(diagram, sample_end(moment, i++));
    }
    run->next = i;
    return true;
}

static void write_box(FILE *stream, const char *kind, double left, double right, unsigned top,
                      unsigned height) {
    fprintf(stream, "<path class=\"%s\" d=\"M%.1f %uH%.1fv%uH%.1fz\"/>", kind, left, top,
            fmax(right, left + NARROWEST), height, left);
}

static void write_bus_value(FILE *stream, const Row *row, const Run *run, unsigned top) {
    const double slope = fmin(2, (run->right - run->left) / 2);
    const bool released = pins_z(run->value) == (1u << row->width) - 1;
    fprintf(stream, "<path%s d=\"M%.1f %ul%.1f-%dH%.1fl%.1f %d-%.1f %dH%.1fz\"/>",
            pins_x(run->value) ? " class=\"x\""
            : released         ? " class=\"z\""
                               : "",
            run->left, top + SWING / 2, slope, SWING / 2, run->right - slope, slope, SWING / 2,
            slope, SWING / 2, run->left + slope);
    if (run->right - run->left > LETTER * (row->width + 1)) {
        fprintf(stream, "<text class=\"value\" x=\"%.0f\" y=\"%u\">", (run->left + run->right) / 2,
                top + SWING - 3);
        for (unsigned bit = row->width; bit-- > 0;) {
            fputc(pin_letter(run->value, bit), stream);
        }
        fputs("</text>", stream);
    }
}

static unsigned level_y(Pins value, unsigned top) {
    return top + (value.floating ? SWING / 2 : value.level ? 0 : SWING);
}

static void write_level(FILE *stream, const Run *run, Pins before, unsigned top) {
    if (pins_x(run->value)) {
        write_box(stream, "x", run->left, run->right, top, SWING);
    } else {
        fprintf(stream, "<path%s d=\"M%.1f %uV%uH%.1f\"/>",
                run->value.floating ? " class=\"z\"" : "", run->left, level_y(before, top),
                level_y(run->value, top), run->right);
    }
}

static void write_trace(const Diagram *diagram, const Row *row, unsigned top) {
    FILE *stream = diagram->stream;
    Run run = {0};
    Run last = {0};
    double busy_from = 0;
    for (; next_run(diagram, row, &run); last = run) {
        if (run.right - run.left < NARROWEST && !pins_x(run.value)) {
            const bool is_cut_off = run.left == LEFT || run.right == LEFT + PLOT;
            busy_from = busy_from > 0 || is_cut_off ? busy_from : run.left;
            continue;
        }
        if (busy_from > 0) {
            write_box(stream, "busy", busy_from, run.left, top, SWING);
            busy_from = 0;
        }
        if (row->width > 1) {
            write_bus_value(stream, row, &run, top);
        } else {
            write_level(stream, &run, run.left > LEFT ? last.value : run.value, top);
        }
    }
    if (busy_from > 0) {
        write_box(stream, "busy", busy_from, last.right, top, SWING);
    }
}

// Shades the design's row, and the model's above it, wherever the two differ.
static void write_differences(const Diagram *diagram, const Row *row, unsigned top) {
    const Moment *moment = diagram->moment;
    double left = 0;
    double right = 0;
    for (size_t i = 0; i <= moment->count; i++) {
        const bool at_end = i == moment->count;
        if (!at_end && (!is_in_view(diagram, i) ||
                        !pins_differ(value_of(moment, i, row), value_of(moment, i, row - 1)))) {
            continue;
        }
        if (left > 0 && (at_end || x_of(diagram, moment->samples[i].time) > right + NARROWEST)) {
            write_box(diagram->stream, "differs", left, right, top - ROW - 3, ROW + SWING + 6);
            left = 0;
        }
        if (!at_end) {
            left = left > 0 ? left : x_of(diagram, moment->samples[i].time);
            right = x_of(diagram, sample_end(moment, i));
        }
    }
}

static void add_row(Diagram *diagram, Label name, unsigned bit, unsigned width, bool is_output) {
    const bool compared = is_output && diagram->moment->compares;
    if (compared) {
        diagram->rows[diagram->row_count++] = (Row){name, bit, width, true, false};
    }
    diagram->rows[diagram->row_count++] = (Row){name, bit, width, false, compared};
}

// A bus is followed by those of its pins that differ at the failure or, with nothing to compare,
// that move.
static void choose_rows(Diagram *diagram, const Chip *chip) {
    const Moment *moment = diagram->moment;
    uint32_t singled_out = 0;
    for (size_t i = 0; i < moment->count; i++) {
        const Pins actual = moment->samples[i].actual;
        if (moment->compares && moment->samples[i].time == moment->failed_at) {
            singled_out |= pins_differ(moment->samples[i].expected, actual);
        } else if (!moment->compares && i > 0 && is_in_view(diagram, i - 1) &&
                   is_in_view(diagram, i)) {
            singled_out |= pins_differ(moment->samples[i - 1].actual, actual);
        }
    }
    diagram->row_count = 0;
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        const bool is_output = port->direction != PORT_INPUT;
        add_row(diagram, port_label(port), port->bit, port->width, is_output);
        for (unsigned bit = port->bit; bit < port->bit + port->width && port->width > 1; bit++) {
            if (singled_out >> bit & 1) {
                add_row(diagram, pin_label(chip, bit), bit, 1, is_output);
            }
        }
        if (port->direction == PORT_INOUT) {
            add_row(diagram, format_label("%s_in", port->name), port->board_bit, port->width,
                    false);
        }
    }
}

// Ticks are at round distances from the failure.
static void write_axis(const Diagram *diagram, unsigned bottom) {
    const Time failed_at = diagram->moment->failed_at;
    Time step = 1;
    for (unsigned i = 0; step * 10 < diagram->until - diagram->from; i++) {
        step = i % 3 == 1 ? step / 2 * 5 : step * 2;
    }
    fputs("<g class=\"axis\">", diagram->stream);
    for (Time time = failed_at - (failed_at - diagram->from) / step * step; time <= diagram->until;
         time += step) {
        const Time distance = time < failed_at ? failed_at - time : time - failed_at;
        const Time unit = step >= MILLISECOND / 2 ? MILLISECOND : step >= 500 ? MICROSECOND : 1;
        fprintf(diagram->stream,
                "<path d=\"M%.1f %dV%u\"/><text x=\"%.0f\" y=\"%u\">%s%g %s</text>",
                x_of(diagram, time), TOP - 6, bottom, x_of(diagram, time), bottom + 13,
                time < failed_at ? "−"
                : distance       ? "+"
                                 : "",
                (double)distance / (double)unit,
                unit == MILLISECOND ? "ms"
                : unit > 1          ? "µs"
                                    : "ns");
    }
    fputs("</g>\n", diagram->stream);
}

static void write_diagram(Diagram *diagram, const Chip *chip, const char *title) {
    FILE *stream = diagram->stream;
    choose_rows(diagram, chip);
    const unsigned bottom = TOP + ROW * diagram->row_count;
    fprintf(stream,
            "<figure><figcaption>%s: %s</figcaption><div class=\"wide\"><svg class=\"waves\" "
            "role=\"img\" aria-label=\"timing diagram\" viewBox=\"0 0 %d %u\">\n",
            title, format_duration(diagram->until - diagram->from).text, LEFT + PLOT + RIGHT,
            bottom + 18);
    write_axis(diagram, bottom);
    for (unsigned i = 0; i < diagram->row_count; i++) {
        const Row *row = &diagram->rows[i];
        const unsigned top = TOP + ROW * i;
        if (row->is_compared) {
            write_differences(diagram, row, top);
        }
        fprintf(stream, "<g%s><text y=\"%u\">%s</text>", row->is_model ? " class=\"model\"" : "",
                top + SWING - 3, row->name.text);
        if (row->is_model || row->is_compared) {
            fprintf(stream, "<text x=\"%d\" y=\"%u\">%s</text>", LEFT - 8 * LETTER, top + SWING - 3,
                    row->is_model ? "model" : "design");
        }
        write_trace(diagram, row, top);
        fputs("</g>\n", stream);
    }
    const double x = x_of(diagram, diagram->moment->failed_at);
    fprintf(stream,
            "<g class=\"marker\"><path d=\"M%.1f %dV%u\"/><text x=\"%.0f\" y=\"11\">failure at "
            "%s</text></g></svg></div></figure>\n",
            x, TOP - 9, bottom, fmin(x, LEFT + PLOT - 10 * LETTER),
            format_time(diagram->moment->failed_at).text);
}

// It is, if the changes can be told apart and the first mismatch is wide enough to see.
static bool is_readable(const Diagram *diagram) {
    const Moment *moment = diagram->moment;
    unsigned changes = 0;
    Time mismatch = 0;
    bool mismatch_over = false;
    for (size_t i = 0; i < moment->count; i++) {
        const Time time = moment->samples[i].time;
        const Time length = sample_end(moment, i) - time;
        changes += length && is_in_view(diagram, i);
        if (pins_differ(moment->samples[i].expected, moment->samples[i].actual)) {
            mismatch += mismatch_over ? 0 : length;
        } else {
            mismatch_over = mismatch > 0;
        }
    }
    return changes <= READABLE_CHANGES &&
           (!mismatch_over || mismatch * 50 >= diagram->until - diagram->from);
}

void html_write_waves(FILE *stream, const Chip *chip, const Moment *moment) {
    if (moment->count == 0) {
        return;
    }
    const Time failed_at = moment->failed_at;
    const Time from = moment->samples[0].time < failed_at ? moment->samples[0].time : failed_at;
    const Time until = moment->end > failed_at ? moment->end : failed_at + 1;
    Diagram diagram = {.stream = stream, .moment = moment, .from = from, .until = until};
    for (Time span = until - from; span > SHORTEST_WINDOW && !is_readable(&diagram);) {
        span = span * 3 / 4;
        diagram.from = failed_at - from > span * 2 / 3 ? failed_at - span * 2 / 3 : from;
        diagram.until = until - failed_at > span / 3 ? failed_at + span / 3 : until;
    }
    write_diagram(&diagram, chip, "The pins at the failure");
    if (2 * (diagram.until - diagram.from) < until - from) {
        diagram.from = from;
        diagram.until = until;
        write_diagram(&diagram, chip, "From further away");
    }
    fprintf(stream,
            "<p class=\"note\">Dashed: high-Z. Red box: x, or a pin that a trace lacks. Solid "
            "block: too fast for this scale.%s</p>\n",
            moment->compares ? " Shaded: the design differs from the model." : "");
}
