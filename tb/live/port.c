#include "live/port.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "util/memory.h"
#include "util/paths.h"

enum {
    MOST_HELD = 64
};

static int open_far_end(const SerialPort *port) {
    return open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

// With no time to wait, no signal can cut it short.
static int poll_master(const SerialPort *port) {
    struct pollfd master = {.fd = port->master, .events = POLLIN};
    poll(&master, 1, 0);
    return master.revents;
}

// Opening and closing the far end also makes the master report a hang-up until a client comes.
static bool renew(const SerialPort *port) {
    const int far_end = open_far_end(port);
    if (far_end < 0) {
        return false;
    }
    struct termios mode;
    bool renewed = tcflush(far_end, TCIFLUSH) == 0 && tcgetattr(far_end, &mode) == 0;
    if (renewed) {
        cfmakeraw(&mode);
        mode.c_cflag |= CLOCAL | CREAD;
        renewed = cfsetspeed(&mode, B9600) == 0 && tcsetattr(far_end, TCSANOW, &mode) == 0;
    }
    close(far_end);
    return renewed;
}

// Returns the path of the far end, which lasts until the next call, or NULL.
static const char *open_master(int *opened) {
    const int master = *opened = posix_openpt(O_RDWR | O_NOCTTY);
    const bool made = master >= 0 && fcntl(master, F_SETFD, FD_CLOEXEC) == 0 &&
                      fcntl(master, F_SETFL, O_NONBLOCK) == 0 && grantpt(master) == 0 &&
                      unlockpt(master) == 0;
    return made ? ptsname(master) : NULL;
}

bool port_open(SerialPort *port, Error *error) {
    *port = (SerialPort){0};
    const char *path = open_master(&port->master);
    port->path = path ? copy_string(path) : NULL;
    return (path && renew(port)) ||
           FAIL(error, "cannot make a pseudo-terminal: %s", strerror(errno));
}

static bool read_link(const char *link, char target[PATH_MAX]) {
    const ssize_t length = readlink(link, target, PATH_MAX - 1);
    target[length > 0 ? length : 0] = '\0';
    return length > 0;
}

// Its pseudo-terminal is gone, or has just become ours.
static bool is_stale(const SerialPort *port, const char *target) {
    const size_t folder = (size_t)(base_name(port->path) - port->path);
    return strcmp(target, port->path) == 0 ||
           (strncmp(target, port->path, folder) == 0 && access(target, F_OK) != 0);
}

bool port_link(SerialPort *port, const char *link, Error *error) {
    char target[PATH_MAX];
    if (read_link(link, target)) {
        if (!is_stale(port, target)) {
            return FAIL(error, "%s is already a link to %s; remove it if nothing uses it", link,
                        target);
        }
        unlink(link);
    }
    if (symlink(port->path, link) != 0) {
        return FAIL(error, "cannot make the link %s: %s", link, strerror(errno));
    }
    port->link = link;
    return true;
}

void port_unlink(const SerialPort *port) {
    char target[PATH_MAX];
    if (port->link && read_link(port->link, target) && strcmp(target, port->path) == 0) {
        unlink(port->link);
    }
}

void port_close(SerialPort *port) {
    port_unlink(port);
    port->link = NULL;
    if (port->master >= 0) {
        close(port->master);
    }
    free(port->path);
    *port = (SerialPort){.master = -1};
}

// The lowest free number is given out first, so the lower ones are held until ours comes again.
static void reopen(SerialPort *port) {
    struct stat old;
    const bool had_mode = stat(port->path, &old) == 0;
    close(port->master);
    int others[MOST_HELD];
    size_t held = 0;
    const char *path = NULL;
    while ((path = open_master(&port->master)) && strcmp(path, port->path) != 0 &&
           held < MOST_HELD) {
        others[held++] = port->master;
    }
    if (path && strcmp(path, port->path) != 0) {
        Error unused;
        port_unlink(port);
        char *old_path = port->path;
        port->path = copy_string(path);
        free(old_path);
        if (port->link) {
            port_link(port, port->link, &unused);
        }
    }
    while (held > 0) {
        close(others[--held]);
    }
    if (had_mode) {
        chmod(port->path, old.st_mode & 0777);
    }
    renew(port);
}

// On a pseudo-terminal TIOCEXCL outlives the client that set it. Only root can open the port then,
// to clear it: others need a new one.
static void lift_lock(SerialPort *port) {
    const int far_end = open_far_end(port);
    if (far_end < 0) {
        if (errno == EBUSY && !(poll_master(port) & POLLIN) && poll_master(port) & POLLHUP) {
            reopen(port);
        }
        return;
    }
    int is_locked = 0;
    if (ioctl(far_end, TIOCGEXCL, &is_locked) == 0 && is_locked) {
        ioctl(far_end, TIOCNXCL);
    }
    close(far_end);
}

void port_tend(SerialPort *port) {
    const bool had_client = port->has_client;
    port->has_client = !(poll_master(port) & POLLHUP);
    if (!port->has_client) {
        lift_lock(port);
    }
    // A client may come, change the settings and go, all between two calls.
    struct termios mode;
    if (!port->has_client &&
        (had_client || (tcgetattr(port->master, &mode) == 0 && mode.c_lflag & (ECHO | ICANON)))) {
        renew(port);
    }
}

bool port_has_right_speed(const SerialPort *port) {
    struct termios mode;
    return tcgetattr(port->master, &mode) != 0 || cfgetospeed(&mode) == B9600;
}

bool port_read(const SerialPort *port, uint8_t *byte) {
    return read(port->master, byte, 1) == 1;
}

void port_write(SerialPort *port, uint8_t byte) {
    port_tend(port);
    if (port->has_client) {
        (void)!write(port->master, &byte, 1);
    }
}
