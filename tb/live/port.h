// The pseudo-terminal that host software opens as its serial port.
#ifndef BCSIM_LIVE_PORT_H
#define BCSIM_LIVE_PORT_H

#include <stdint.h>

#include "util/error.h"

typedef struct {
    int master;
    char *path;       // /dev/pts/N
    const char *link; // NULL, or one that we made
    bool has_client;
} SerialPort;

// Call port_close in the end, whatever these two return.
bool port_open(SerialPort *port, Error *error);
// Replaces only a link that an earlier run left behind.
bool port_link(SerialPort *port, const char *link, Error *error);
// Safe in a signal handler.
void port_unlink(const SerialPort *port);
void port_close(SerialPort *port);

// Brings `has_client` up to date. When the last client has gone, the port is made as new.
void port_tend(SerialPort *port);
// Whether the client has left the port at the chip's 9600 baud.
bool port_has_right_speed(const SerialPort *port);

// Neither waits. What a client wrote can be read after it has gone; what is written with no client
// to hear it, or with no room, is lost as on a wire.
bool port_read(const SerialPort *port, uint8_t *byte);
void port_write(SerialPort *port, uint8_t byte);

#endif
