// What a checker decodes from the pins.
#ifndef BCSIM_CORE_EVENT_H
#define BCSIM_CORE_EVENT_H

#include "core/sample.h"

typedef enum {
    EVENT_HOST_BYTE,   // `value` came from the host
    EVENT_BROKEN_BYTE, // a frame error or an aborted byte, from the host
    EVENT_COMMAND,     // `value` is its first byte; `text` is "81 89: DECODE_WT 01 89"
    EVENT_REPLY_BYTE,  // `value` went to the host, on TX or DOUT
    EVENT_KEY,         // the chip reported key `value`; `text` is "key 25 pressed"
    EVENT_LIGHT,       // from `time` on, the lines `digits` sink and the lines `value` source
    EVENT_WARNING      // the host did something that the datasheet doesn't define or allow
} EventKind;

// Events come in the order of `time`, but for bytes and commands that only silence completes,
// which come with the first sample after it.
typedef struct {
    EventKind kind;
    Time start; // of the first bit; `time` if it has no length
    Time time;
    uint32_t value;
    uint8_t data; // the second byte of a UART command
    // EVENT_LIGHT comes when these change, and when `value` changes while they aren't 0.
    uint32_t digits;
    uint32_t line;    // of the scenario, at `start`
    const char *text; // lasts for the call; NULL for bytes and light
    // The kind of a warning, as a literal like "baud". Every repeat is told, and listeners count.
    const char *topic;
} Event;

typedef struct {
    void (*hear)(void *context, const Event *event); // may be NULL
    void *context;
} Listener;

#endif
