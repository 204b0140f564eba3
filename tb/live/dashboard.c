#include "live/dashboard.h"

#include <string.h>

enum {
    HEADER_LINES = 2,
    KEY_WIDTH = 3,
    NARROWEST_LOG = 34,
    LOG_INDENT = 9 // past the time
};

#define BOLD "1"
#define FAINT "2"
#define REVERSE "7"

typedef struct {
    unsigned x;
    unsigned y;
    unsigned width;
    unsigned height;
} Area;

static const char *in_colour(const Dashboard *dashboard, const char *colour) {
    return dashboard->style.colour ? colour : NULL;
}

static unsigned less(unsigned a, unsigned b) {
    return a > b ? a - b : 0;
}

static void clear_line(Canvas *canvas, unsigned y) {
    for (unsigned x = 0; x < canvas->width; x++) {
        canvas_put(canvas, x, y, NULL, " ");
    }
}

static void draw_header(const Dashboard *dashboard, Canvas *canvas, const Panel *panel) {
    const LiveBench *live_bench = dashboard->live_bench;
    const SerialPort *port = dashboard->port;
    unsigned x = canvas_put(canvas, 1, 0, BOLD, live_bench->setup.rig.chip->title);
    x = canvas_put(canvas, x, 0, NULL, " on ");
    x = canvas_put(canvas, x, 0, BOLD, port->link ? port->link : port->path);
    x = canvas_put(canvas, x, 0, NULL, ", 9600 8N1, ");
    x = canvas_put(canvas, x, 0, in_colour(dashboard, port->has_client ? COLOUR_GREEN : NULL),
                   port->has_client ? "client connected" : "no client");
    canvas_put(canvas, x, 0, NULL, live_bench->recording.is_on ? ", recording" : "");

    x = 1;
    if (live_bench->mismatch.text) {
        x = canvas_put(canvas, x, 1, dashboard->style.colour ? COLOUR_RED : BOLD, "MISMATCH") + 2;
    }
    if (dashboard->speed > 0) {
        x = canvas_put(canvas, x, 1, in_colour(dashboard, COLOUR_YELLOW),
                       format_label("%.0f%% of real time  ", 100 * dashboard->speed).text);
    }
    x = canvas_put(
        canvas, x, 1, FAINT,
        format_label("%s, %s, ", live_bench->setup.board->name, panel_caption(panel).text).text);
    canvas_put(canvas, x, 1, FAINT, dashboard->engine);
}

// Columns that don't fit scroll with the cursor.
static void draw_keys(const Dashboard *dashboard, Canvas *canvas, Area area) {
    const LiveBench *live_bench = dashboard->live_bench;
    const unsigned rows = area.height;
    const unsigned fitting = less(area.width, 1) / KEY_WIDTH;
    const unsigned first = less(dashboard->cursor / rows + 1, fitting);
    for (unsigned row = 0; row < rows; row++) {
        clear_line(canvas, area.y + row);
    }
    for (unsigned key = first * rows;
         key < board_keys(live_bench->setup.rig.chip, live_bench->setup.board); key++) {
        const unsigned x = area.x + (key / rows - first) * KEY_WIDTH;
        const unsigned y = area.y + key % rows;
        const bool chosen = key == dashboard->cursor;
        const char *held = dashboard->style.colour ? COLOUR_GREEN ";" REVERSE : REVERSE;
        canvas_put(canvas, x + 1, y,
                   keys_has(live_bench->closed, key) ? held
                   : chosen                          ? BOLD
                                                     : NULL,
                   format_label("%2u", key).text);
        if (chosen) {
            canvas_put(canvas, x, y, BOLD, "[");
            canvas_put(canvas, x + KEY_WIDTH, y, BOLD, "]");
        }
    }
}

// Breaks at a space where it can. Returns the number of pieces, whose starts are in `starts`.
static unsigned wrap(const char *text, unsigned width, size_t *starts, unsigned most) {
    unsigned count = 0;
    for (size_t start = 0, length = strlen(text); count < most && start < length; count++) {
        starts[count] = start;
        const size_t room = width - (count ? LOG_INDENT : 0);
        size_t end = start + room;
        while (end < length && end > start + room / 2 && text[end] != ' ') {
            end--;
        }
        start = end >= length ? length : text[end] == ' ' ? end + 1 : start + room;
        starts[count + 1] = start;
    }
    return count;
}

// The newest line is last, and the log grows from the top until it fills the area.
static void draw_log(const Dashboard *dashboard, Canvas *canvas, Area area) {
    enum {
        MOST_PIECES = 8
    };
    const Log *log = dashboard->live_bench->setup.log;
    size_t starts[MOST_PIECES + 1];
    uint64_t oldest = log->count;
    unsigned used = 0;
    while (oldest > 0 && log->count - oldest < LOG_LINES && used < area.height &&
           area.width > 2 * LOG_INDENT) {
        used += wrap(log->lines[--oldest % LOG_LINES].text, area.width, starts, MOST_PIECES);
    }
    unsigned hidden = less(used, area.height);
    for (unsigned y = area.y; oldest < log->count; oldest++) {
        const LogLine *line = &log->lines[oldest % LOG_LINES];
        const unsigned pieces = wrap(line->text, area.width, starts, MOST_PIECES);
        for (unsigned i = hidden; i < pieces; i++) {
            LogLine piece = *line;
            piece.text[starts[i + 1]] = '\0';
            canvas_put(canvas, area.x + (i ? LOG_INDENT : 0), y++,
                       in_colour(dashboard, log_colour(line->kind)), piece.text + starts[i]);
        }
        hidden = 0;
    }
}

static void draw_help(Canvas *canvas) {
    static const char *const help[][2] = {{"Arrows, 0-9", "choose a key"},
                                          {"Enter", "tap"},
                                          {"Space", "hold/free"},
                                          {"r", "free all"},
                                          {"q", "quit"}};
    const unsigned y = canvas->height - 1;
    clear_line(canvas, y);
    unsigned x = 1;
    for (size_t i = 0; i < COUNT_OF(help); i++) {
        x = canvas_put(canvas, x, y, BOLD, help[i][0]) + 1;
        x = canvas_put(canvas, x, y, FAINT, help[i][1]) + 2;
    }
}

void dashboard_draw(const Dashboard *dashboard, Canvas *canvas) {
    LiveBench *live_bench = dashboard->live_bench;
    const Chip *chip = live_bench->setup.rig.chip;
    const Picture picture = live_bench_picture(live_bench);
    const PanelView view = {chip, live_bench->setup.board, &picture, NULL};
    Panel panel;
    panel_lay_out(&panel, &view, false);
    if (panel.width + 2 > canvas->width) {
        panel_lay_out(&panel, &view, true);
    }
    // Blank lines part the areas if there is room for them.
    const unsigned needed = HEADER_LINES + panel.height + chip->keys.rows + 1;
    const unsigned gap = canvas->height >= needed + 6;
    const unsigned top = HEADER_LINES + gap;
    // If there is too little, the keys hide the foot of the panel.
    const unsigned shown = less(panel.height, less(needed, canvas->height));
    const Area keys = {0, top + shown + (canvas->height > needed), canvas->width, chip->keys.rows};
    const unsigned below_y = keys.y + keys.height + gap;
    const Area below = {0, below_y, canvas->width, less(canvas->height - 1, below_y)};
    const Area beside = {panel.width + 2, top, less(canvas->width, panel.width + 2), shown};
    draw_header(dashboard, canvas, &panel);
    panel_draw(canvas, 0, top, &panel, dashboard->style);
    draw_keys(dashboard, canvas, keys);
    draw_log(dashboard, canvas,
             beside.width >= NARROWEST_LOG && beside.height > 2 * below.height ? beside : below);
    draw_help(canvas);
}
