#include "live/screen.h"

#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "util/terminal.h"

// The alternate screen, with no cursor and no wrapping.
static const char entry[] = "\033[?1049h\033[?25l\033[?7l";
static const char departure[] = "\033[0m\033[?7h\033[?25h\033[?1049l";

static void write_all(const char *text, size_t length) {
    while (length) {
        const ssize_t written = write(STDOUT_FILENO, text, length);
        if (written < 0 && errno != EINTR) {
            return;
        }
        text += written > 0 ? written : 0;
        length -= written > 0 ? (size_t)written : 0;
    }
}

bool may_read_input(void) {
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground < 0 || foreground == getpgrp();
}

bool screen_is_available(void) {
    return isatty(STDIN_FILENO) && is_terminal(stdout) && may_read_input();
}

void screen_take(Screen *screen) {
    if (screen->is_taken || tcgetattr(STDIN_FILENO, &screen->before) != 0) {
        return;
    }
    struct termios mode = screen->before;
    mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    mode.c_iflag &= ~(tcflag_t)IXON; // Ctrl-S would stop the board
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    screen->is_taken = true;
    screen->width = 0;
    fflush(stdout);
    tcsetattr(STDIN_FILENO, TCSANOW, &mode);
    write_all(entry, sizeof entry - 1);
}

void screen_give_back(Screen *screen) {
    if (screen->is_taken) {
        screen->is_taken = false;
        write_all(departure, sizeof departure - 1);
        if (may_read_input()) {
            tcsetattr(STDIN_FILENO, TCSANOW, &screen->before);
        }
    }
}

void screen_free(Screen *screen) {
    screen_give_back(screen);
    strings_free(&screen->lines);
}

Canvas screen_canvas(void) {
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    // The last column stays free: clearing to the end of a full line would erase it.
    return canvas_new(size.ws_col ? size.ws_col - 1u : 79, size.ws_row ? size.ws_row : 24);
}

void screen_show(Screen *screen, const Canvas *canvas) {
    const bool resized = screen->width != canvas->width || screen->lines.count != canvas->height;
    StringList lines = {0};
    Buffer changes = {0};
    for (unsigned y = 0; y < canvas->height; y++) {
        Buffer line = {0};
        canvas_line(canvas, y, &line);
        strings_add(&lines, "%s", line.text);
        if (resized || strcmp(line.text, screen->lines.items[y]) != 0) {
            buffer_add(&changes, "\033[%uH%s\033[K", y + 1, line.text);
        }
        buffer_free(&line);
    }
    write_all(changes.text, changes.length);
    buffer_free(&changes);
    strings_free(&screen->lines);
    screen->lines = lines;
    screen->width = canvas->width;
}
