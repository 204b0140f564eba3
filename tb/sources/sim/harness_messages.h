// What a line that a simulator prints says about the design. Most carry on after an $error, and
// end with status 0, so their words are the only sign of it.
#ifndef BCSIM_SOURCES_SIM_HARNESS_MESSAGES_H
#define BCSIM_SOURCES_SIM_HARNESS_MESSAGES_H

typedef enum {
    MESSAGE_OTHER,
    MESSAGE_NOISE, // about the harness
    MESSAGE_ERROR, // the simulation goes on
    MESSAGE_FATAL,
    MESSAGE_MISSING_FILE
} MessageKind;

typedef struct {
    MessageKind kind;
    const char *cause;  // in our words, to be followed by `detail`
    const char *detail; // points into one of the lines. Where it can, it starts with FILE:LINE.
} Message;

// `before` is the line before it, or "".
Message harness_message(const char *before, const char *line);

#endif
