// The tracks in words: what the chip's checker makes of one side's pins.
#ifndef BCSIM_OUTPUTS_WAVE_DECODED_H
#define BCSIM_OUTPUTS_WAVE_DECODED_H

#include "core/checker.h"
#include "outputs/wave/signals.h"
#include "outputs/wave/spool.h"

typedef enum {
    TRACK_COMMAND,
    TRACK_HOST_BYTE,
    TRACK_REPLY_BYTE,
    TRACK_KEY_EVENT,
    TRACK_DIGIT,
    TRACK_SEGMENTS,
    TRACK_COUNT
} TrackKind;

typedef struct {
    const Signal *signal;
    Spool spool;
    bool has_begun;
    Time word_end; // of the word on show, or TIME_NEVER
} Track;

typedef struct {
    Time start; // TIME_NEVER if there was none
    Time end;
} Span;

typedef struct {
    const Chip *chip;
    Checker *checker;
    Track tracks[TRACK_COUNT];
    Time start;
    uint32_t digits;
    uint32_t segments;
    Span first_word; // command or key event
} Decoded;

// `decoded` must not move. Call decoded_close even if this fails.
bool decoded_open(Decoded *decoded, const Chip *chip, Signals *signals, Scope scope,
                  const char *folder, Error *error);
void decoded_close(Decoded *decoded);
void decoded_sample(Decoded *decoded, const Sample *sample);
void decoded_finish(Decoded *decoded);

#endif
