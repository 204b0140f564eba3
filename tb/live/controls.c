#include "live/controls.h"

#include "outputs/panel/text.h"
#include "sources/scenario/words.h"

enum {
    CONTROL_D = 4,
    ESCAPE = 27
};

static unsigned key_count(const LiveBench *live_bench) {
    return board_keys(live_bench->setup.rig.chip, live_bench->setup.board);
}

static void tap(LiveBench *live_bench, KeySet keys) {
    if (!live_bench_tap(live_bench, keys)) {
        log_add(live_bench->setup.log, live_bench->host.now, LOG_WARNING,
                "%d taps are waiting, so this one is dropped", MOST_TAPS);
    }
}

// `arrow` is the last letter of its sequence: up, down, right and left are A to D.
static void move_cursor(Controls *controls, char arrow) {
    const unsigned rows = controls->live_bench->setup.rig.chip->keys.rows;
    const unsigned columns = key_count(controls->live_bench) / rows;
    const unsigned down = arrow == 'A' ? rows - 1 : arrow == 'B';
    const unsigned right = arrow == 'D' ? columns - 1 : arrow == 'C';
    controls->cursor =
        (controls->cursor / rows + right) % columns * rows + (controls->cursor + down) % rows;
}

static bool take_escape(Controls *controls, char byte) {
    if (byte == ESCAPE) {
        controls->escape = ESCAPE_BEGUN;
    } else if (controls->escape == ESCAPE_BEGUN) {
        controls->escape = byte == '[' || byte == 'O' ? ESCAPE_SEQUENCE : ESCAPE_NONE;
        return controls->escape == ESCAPE_SEQUENCE;
    } else if (controls->escape == ESCAPE_NONE) {
        return false;
    } else if (byte >= '@') {
        controls->escape = ESCAPE_NONE;
        move_cursor(controls, byte);
    }
    return true;
}

void controls_keystroke(Controls *controls, char byte) {
    LiveBench *live_bench = controls->live_bench;
    const bool had_tens = controls->has_tens;
    controls->has_tens = false;
    if (take_escape(controls, byte)) {
        return;
    }
    KeySet chosen = {0};
    keys_put(&chosen, controls->cursor, true);
    if (byte >= '0' && byte <= '9') {
        const unsigned digit = (unsigned)(byte - '0');
        controls->has_tens = !had_tens || 10 * controls->cursor + digit >= key_count(live_bench);
        controls->cursor = controls->has_tens ? digit : 10 * controls->cursor + digit;
    } else if (byte == '\r' || byte == '\n') {
        tap(live_bench, chosen);
    } else if (byte == ' ') {
        live_bench_set_keys(live_bench, chosen, !keys_has(live_bench->closed, controls->cursor));
    } else if (byte == 'r' || byte == 'R') {
        live_bench_set_keys(live_bench, live_bench->closed, false);
    } else if (byte == 'q' || byte == 'Q' || byte == CONTROL_D) {
        controls->wants_quit = true;
    }
}

static bool obey_line(Controls *controls, Error *error) {
    enum {
        TAP,
        PRESS,
        RELEASE,
        SHOW,
        QUIT
    };
    static const char *const verbs[] = {"tap", "press", "release", "show", "quit", NULL};
    LiveBench *live_bench = controls->live_bench;
    const ScenarioSetup setup = {.chip = live_bench->setup.rig.chip,
                                 .board = live_bench->setup.board};
    Words words = {.setup = &setup, .error = error};
    words_begin(&words, controls->line);
    unsigned verb = 0;
    KeySet keys = {0};
    if (!words.next) {
        return true;
    }
    words.verb = "live";
    if (!words_choice(&words, verbs, &verb)) {
        return false;
    }
    words.verb = verbs[verb];
    if (!(verb < SHOW ? words_keys(&words, &keys) : words_end(&words))) {
        return false;
    }
    if (verb == TAP) {
        tap(live_bench, keys);
    } else if (verb == SHOW) {
        const Picture picture = live_bench_picture(live_bench);
        panel_print(&(PanelView){setup.chip, setup.board, &picture, NULL}, text_style(stdout));
    } else if (verb == QUIT) {
        controls->wants_quit = true;
    } else {
        live_bench_set_keys(live_bench, keys, verb == PRESS);
    }
    return true;
}

void controls_line_byte(Controls *controls, char byte) {
    const size_t room = sizeof controls->line - 1;
    if (byte != '\n' && byte != '\r') {
        controls->line[controls->line_length] = byte;
        controls->line_length += controls->line_length < room;
        return;
    }
    controls->line[controls->line_length] = '\0';
    Error error = {"the line is too long"};
    if (controls->line_length == room || !obey_line(controls, &error)) {
        const LiveBench *live_bench = controls->live_bench;
        log_add(live_bench->setup.log, live_bench->host.now, LOG_WARNING, "standard input: %s",
                error.text);
    }
    controls->line_length = 0;
}
