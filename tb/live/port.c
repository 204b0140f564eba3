#include "live/port.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "util/memory.h"
#include "util/paths.h"

// Opening and closing the far end also makes the master report a hang-up until a client comes.
static bool renew(const SerialPort *port) {
    const int far_end = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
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

bool port_open(SerialPort *port, Error *error) {
    *port = (SerialPort){.master = posix_openpt(O_RDWR | O_NOCTTY)};
    const int master = port->master;
    const bool made = master >= 0 && fcntl(master, F_SETFD, FD_CLOEXEC) == 0 &&
                      fcntl(master, F_SETFL, O_NONBLOCK) == 0 && grantpt(master) == 0 &&
                      unlockpt(master) == 0;
    const char *path = made ? ptsname(master) : NULL;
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

void port_tend(SerialPort *port) {
    struct pollfd master = {.fd = port->master};
    if (poll(&master, 1, 0) < 0) {
        return;
    }
    const bool had_client = port->has_client;
    port->has_client = !(master.revents & POLLHUP);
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
